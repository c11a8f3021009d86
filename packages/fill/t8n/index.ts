export { fileTracer } from "../../vm/index.js";
export { crossChecked } from "./cross-check.js";
export { externalTool } from "./external-tool.js";
export { transitionInputToJson } from "./input-json.js";
export { transitionOutputToJson } from "./output-json.js";
