export type { CompiledSource, DeployedSource } from "../contracts/contract-handle.js";
export { compileSource, type DeployOptions, deploySource, type SourceOptions } from "../contracts/source-contracts.js";
export type { ContractValue } from "../contracts/values.js";
