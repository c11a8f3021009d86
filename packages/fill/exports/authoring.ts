export {
  type BenchmarkContext,
  type BlockchainContext,
  benchmarkTest,
  blockchainTest,
  stateTest,
  type TestBuilder,
  type TestContext,
  type TestGroup,
  testGroup,
  transactionTest,
} from "../authoring/builders.js";
export type { MarksSpec } from "../authoring/marks.js";
export { type Param, param } from "../authoring/parameters.js";
export type { BenchmarkTestSpec } from "../benchmark/benchmark-spec.js";
export {
  type CodeGenerator,
  extCall,
  type GeneratorContext,
  type GeneratorSpec,
  jumpLoop,
} from "../benchmark/generators.js";
export type {
  AccessListModifier,
  AccountExpectationSpec,
  BlockAccessListSpec,
} from "../spec/access-list-expectation.js";
export { Bal } from "../spec/access-list-modifiers.js";
export { type Blob, makeBlob } from "../spec/blobs.js";
export { type BlockSpec, EngineAPIError, withInvalidAccessLists } from "../spec/block.js";
export type { EnvironmentSpec, WithdrawalSpec } from "../spec/environment.js";
export { Eoa } from "../spec/eoa.js";
export type { HeaderSpec } from "../spec/header-patch.js";
export type { ExpectedAccountSpec, LogSpec, PostSpec, ReceiptSpec } from "../spec/post.js";
export type { AccountSpec, Pre } from "../spec/pre.js";
export {
  builderDepositRequest,
  builderExitRequest,
  type ConsensusRequest,
  consolidationRequest,
  depositRequest,
  hashRequests,
  withdrawalRequest,
} from "../spec/requests.js";
export type { BlockchainTestSpec, StateTestSpec, TransactionTestSpec } from "../spec/specs.js";
export { Storage, type StorageSpec } from "../spec/storage.js";
export {
  type AccessListSpec,
  type AuthorizationSpec,
  signedTransaction,
  type TransactionSpec,
} from "../spec/transaction.js";
export type { AddressLike, Word } from "../spec/values.js";
