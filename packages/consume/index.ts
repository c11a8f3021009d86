export * from "./terminal/run-program.js";
