export { gasReportJson, gasSummary } from "./report.js";
export { findMinimalGasLimit, type GasSearchResult } from "./search.js";
