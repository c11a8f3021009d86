export { defineFillerTests } from "./define-filler.js";
