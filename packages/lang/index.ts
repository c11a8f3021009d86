export * from "./contracts/index.js";
export * from "./dsl/index.js";
export * from "./lll/index.js";
export * from "./yul/index.js";
