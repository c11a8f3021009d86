export * from "./costs.js";
export {
  type ChangeSet,
  definedOpcodes,
  defineEip,
  type Eip,
  type EipChanges,
  getEip,
  type OpcodeDefinition,
  type PrecompileDefinition,
  type SystemContractDefinition,
} from "./eip.js";
export { type BlockPosition, Fork } from "./fork.js";
export * from "./next-block.js";
export * from "./opcodes.js";
export type { GasParameter, Limit, Switch } from "./parameters.js";
export * from "./registry.js";
export * from "./rules.js";
