export {
  blobHashes,
  delegationIndicator,
  encodeRlp,
  keccak256,
  listRoot,
  recoverAddress,
  toWord,
  versionedHash,
} from "../patterns/encodings.js";
export {
  deployProbe,
  expectExactGas,
  expectGas,
  expectWarm,
  expectWord,
  gasOf,
  type ProbeOptions,
  probe,
  type Step,
} from "../patterns/probe.js";
export { brokenSystemContract, systemContractDeployment } from "../patterns/system-contracts.js";
export {
  AT_FORK,
  acrossFork,
  BEFORE_FORK,
  headerFieldActivates,
  validFromFork,
  validUntilFork,
} from "../patterns/transitions.js";
