export { fixedGas, floorGas, intrinsicGas, memoryGas, memoryGrowthGas, shapeOf } from "./costs.js";
export { type ChangeSet, definedOpcodes, defineEip, type Eip, type EipChanges, getEip } from "./eip.js";
export { type BlockPosition, Fork } from "./fork.js";
export type { EipName, ForkName, UserEips, UserForks } from "./names.js";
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
export { allForks, defineFork, findFork, getFork, transitionForks } from "./registry.js";
export {
  type EngineVersions,
  type Opcode,
  type OpcodeContext,
  type OpcodeFunction,
  PRECOMPILE_NUMBERS,
  type Precompile,
  type PrecompileName,
  type Rules,
  type SystemContract,
} from "./rules.js";
