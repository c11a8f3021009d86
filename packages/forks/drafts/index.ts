export * from "./eip3298.js";
export * from "./eip4758.js";
export * from "./eip5920.js";
export * from "./eip7668.js";
export * from "./eip7709.js";
export * from "./eip7805.js";
export * from "./eip8116.js";
export * from "./eip8151.js";
