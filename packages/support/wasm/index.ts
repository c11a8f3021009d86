export * from "./code.js";
export * from "./linker.js";
