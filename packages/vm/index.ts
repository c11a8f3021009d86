export { Chain, type ChainLink, environmentOf } from "./block/chain.js";
export { builtinTool, type TransitionInput, type TransitionResult, type TransitionTool } from "./block/transition.js";
export type { BlockEnvironment, Tracer } from "./evm/context.js";
export type { Frame } from "./evm/frame.js";
export { blockHashOf } from "./evm/instructions/block.js";
export { currentOpcode } from "./evm/interpreter.js";
export * from "./trace/eip3155.js";
export { effectiveGasPrice } from "./transaction/apply.js";
export { validateTransaction } from "./transaction/validate.js";
