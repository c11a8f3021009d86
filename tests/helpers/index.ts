export * from "./calls.js";
export * from "./gas.js";
export * from "./request-queue.js";
export * from "./storage-writes.js";
export * from "./transactions.js";
export * from "./words.js";
