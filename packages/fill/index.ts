export * from "./exports/authoring.js";
export * from "./exports/code.js";
export * from "./exports/config.js";
export * from "./exports/contracts.js";
export * from "./exports/patterns.js";
export * from "./exports/protocol.js";
