export type { BuildFlags } from "./contracts/build.js";
export type { Shape } from "./contracts/check/shape.js";
export { compileContracts, readSourceTests } from "./contracts/compile-contracts.js";
export type {
  Compilation,
  CompiledContract,
  CompiledFunction,
  PanicSite,
  SourceTest,
  StoredField,
  StoredType,
} from "./contracts/compiled-contract.js";
export { readIfPresent } from "./contracts/file-reader.js";
export { LOG_PANIC_VALUES, type LogPanicValues } from "./contracts/panic-logging.js";
export { type AbiItem, type AbiParameter, selectorOf, signatureOf, topicOf } from "./contracts/signatures.js";
export { requireRunnable } from "./contracts/solidity/runnable.js";
export { Create2PreimageLayout, CreatePreimageLayout, SequentialAddressLayout } from "./dsl/address-layouts.js";
export { Bytecode, bytecode, type Code, codeToBytes, data, parseCode } from "./dsl/bytecode.js";
export { CalldataCase, Case, Conditional, Switch, type SwitchCase, While, WhileGas } from "./dsl/control-flow.js";
export { computeCreate2Address, computeCreateAddress } from "./dsl/create-address.js";
export { disassemble, toDsl } from "./dsl/disassembler.js";
export { CodeGasMeasure, Initcode } from "./dsl/generators.js";
export { FixedIterationsBytecode, IteratingBytecode } from "./dsl/iterating.js";
export { Label, label } from "./dsl/label.js";
export { Macros } from "./dsl/macros.js";
export { Op, type UserOpcodes } from "./dsl/op.js";
export type { Opcode } from "./dsl/opcode.js";
export { push, type StackArgument } from "./dsl/push.js";
export { compileLll } from "./lll/compiler.js";
export { lll } from "./lll/lll.js";
export { SourceError } from "./source-error.js";
export { compileSolidity, compileYul, parseEvmVersion } from "./yul/solc.js";
export { yul } from "./yul/yul.js";
