export * from "./code.js";
export * from "./keccak.js";
export * from "./linker.js";
