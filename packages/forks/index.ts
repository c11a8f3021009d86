export {
  type BlockFieldKinds,
  blockFieldsOf,
  commitmentsTo,
  defaultOf,
  emptyHeaderFields,
  envKeyOf,
  knownBlockFields,
  withForeignFields,
} from "./block-fields.js";
export { DRAFTS } from "./builtin-forks.js";
export { fixedGas, floorGas, intrinsicGas, memoryGas, memoryGrowthGas, shapeOf } from "./costs.js";
export * from "./definitions.js";
export { definedOpcodes, defineEip, type Eip, getEip } from "./eip.js";
export { type BlockPosition, Fork } from "./fork.js";
export type { DraftOpcodes, DraftParameters, EipName, ForkName, UserEips, UserForks } from "./names.js";
export {
  blobBaseFee,
  difficultySteps,
  MIN_DIFFICULTY,
  nextBaseFee,
  nextDifficulty,
  nextExcessBlobGas,
} from "./next-block.js";
export { decodeStackDepth, decodeStackPair, OPCODES, type OpcodeName } from "./opcodes.js";
export { type GasParameter, type Limit, SWITCH_PARAMETERS, type Switch, switchesOf } from "./parameters.js";
export { addedFork, allForks, defineFork, findFork, getFork, isBuiltinName, transitionForks } from "./registry.js";
export type { ChangeSet } from "./resolve/changes.js";
export { checkCount, guarded } from "./resolve/values.js";
export type { EipPrecompile, Hook, Opcode, Precompile, Rules, SystemContract } from "./rules.js";
export type * from "./scopes.js";
