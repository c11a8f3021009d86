/**
 * Every number and switch that an EIP can change, with its value at Frontier. Zero means "not charged":
 * where a rule as a whole is absent, a switch says so.
 */

export const FRONTIER_GAS = {
  // Opcodes
  base: 2,
  veryLow: 3,
  low: 5,
  mid: 8,
  high: 10,
  jumpdest: 1,
  exp: 10,
  expByte: 10,
  keccak: 30,
  keccakWord: 6,
  copyWord: 3,
  memoryWord: 3,
  memoryQuadraticDivisor: 512,
  blockhash: 20,
  log: 375,
  logTopic: 375,
  logByte: 8,

  // Accounts. The cold or warm cost comes on top of an opcode's own.
  balance: 20,
  extCodeSize: 20,
  extCodeCopy: 20,
  extCodeHash: 0,
  coldAccountAccess: 0,
  warmAccess: 0,

  // Storage
  sload: 50,
  coldSload: 0,
  sstoreSet: 20_000,
  sstoreReset: 5_000,
  /** A write that changes nothing, or changes a slot again in one transaction. */
  sstoreNoop: 0,
  sstoreColdSurcharge: 0,
  sstoreClearRefund: 15_000,
  /** SSTORE fails with this much gas or less. */
  sstoreSentry: 0,
  transientAccess: 0,

  // Calls and creation
  call: 40,
  callValue: 9_000,
  callStipend: 2_300,
  /** A caller keeps one part in this many of its gas. */
  callRetentionDivisor: 0,
  newAccount: 25_000,
  create: 32_000,
  initcodeWord: 0,
  codeDepositByte: 200,
  codeDepositWord: 0,
  selfdestruct: 0,
  selfdestructNewAccount: 0,
  selfdestructRefund: 24_000,

  // State gas: a price for each byte, and the bytes that each kind of growth counts as
  stateByte: 0,
  newAccountBytes: 0,
  newSlotBytes: 0,
  delegationBytes: 0,

  // Transactions
  txBase: 21_000,
  txCreate: 0,
  txRecipient: 0,
  txValue: 0,
  txDataZero: 4,
  txDataNonZero: 68,
  floorDataZero: 0,
  floorDataNonZero: 0,
  accessListAddress: 0,
  accessListKey: 0,
  accessListByte: 0,
  authorization: 0,
  authorizationRefund: 0,
  authorityWrite: 0,
  refundQuotient: 2,

  // Fee markets
  initialBaseFee: 0,
  baseFeeChangeDenominator: 0,
  elasticityMultiplier: 0,
  blobGasPerBlob: 0,
  minBlobBaseFee: 0,
  blobBaseFeeUpdateFraction: 0,
  /** The execution gas whose price is a blob's reserve price. */
  blobBaseCost: 0,

  // Precompiles
  ecrecover: 3_000,
  sha256: 60,
  sha256Word: 12,
  ripemd160: 600,
  ripemd160Word: 120,
  identity: 15,
  identityWord: 3,
  modexpMin: 0,
  modexpDivisor: 0,
  /** Iterations for each byte of the exponent past the first 32. */
  modexpExponentByte: 0,
  /** The complexity of operands of at most 32 bytes, where it is fixed. */
  modexpSmallComplexity: 0,
  /** What the squared word count of longer operands is multiplied by. */
  modexpLargeMultiplier: 0,
  bn254Add: 0,
  bn254Mul: 0,
  bn254Pairing: 0,
  bn254PairingPair: 0,
  blake2fRound: 0,
  pointEvaluation: 0,
  bls12G1Add: 0,
  bls12G1Mul: 0,
  bls12G2Add: 0,
  bls12G2Mul: 0,
  bls12Pairing: 0,
  bls12PairingPair: 0,
  bls12MapG1: 0,
  bls12MapG2: 0,
  p256Verify: 0,
};

export const FRONTIER_LIMITS = {
  stack: 1024,
  callDepth: 1024,
  blockhashWindow: 256,
  codeSize: Infinity,
  initcodeSize: Infinity,
  modexpOperandSize: Infinity,
  /** The most gas that a transaction may spend on execution. */
  txGas: Infinity,
  /** The highest gas limit of a transaction, where gas above `txGas` may pay for state. */
  txTotalGas: Infinity,
  extraData: 32,
  minGasLimit: 5_000,
  gasLimitBoundDivisor: 1024,
  ommers: 2,
  ommerDepth: 6,
  blockSize: Infinity,
  targetBlobs: 0,
  maxBlobs: 0,
  blobsPerTx: Infinity,
  systemCallGas: 0,
  /** New slots that a system call has state gas for. */
  systemCallSlots: 0,
  /** A block access list may hold one item for this much of the gas limit. */
  gasPerAccessListItem: 0,
};

export const FRONTIER_SWITCHES = {
  /** An address that has only storage counts as taken. Clients differ: EIP-7610, which said so, was declined. */
  storageCollides: true,
  rejectHighS: false,
  /** A creation that cannot pay for its code fails, instead of leaving an account with none. */
  codeDepositMustBePaid: false,
  /** A call or a creation gets all but a share of the gas, and a call may ask for more than there is. */
  callerRetainsGas: false,
  replayProtection: false,
  clearEmptyAccounts: false,
  receiptStatus: false,
  netStorageMetering: false,
  /** MODEXP's complexity counts 8-byte words. */
  modexpWordComplexity: false,
  /** MODEXP's operands of at most 32 bytes all have one complexity. */
  modexpFixesSmallComplexity: false,
  /** The complexity of longer ones is multiplied by a factor. */
  modexpScalesLargeComplexity: false,
  rejectEfCode: false,
  proofOfStake: false,
  prevRandao: false,
  warmCoinbase: false,
  selfdestructOnlyWhenNew: false,
  selfdestructKeepsBalance: false,
  /** Blob gas has a base fee. */
  blobFeeMarket: false,
  /** A transaction pays at least a floor, which its data sets. */
  calldataFloor: false,
  delegation: false,
  transferLogs: false,
  blockGasIgnoresRefunds: false,
  /** Execution gas and state gas are two budgets, for a transaction and for a block. */
  separateStateGas: false,
  /** The costs of a transaction that depend on state are charged as it runs. */
  runtimeTransactionGas: false,
};

export type GasParameter = keyof typeof FRONTIER_GAS;
export type Limit = keyof typeof FRONTIER_LIMITS;
export type Switch = keyof typeof FRONTIER_SWITCHES;

/** The switches whose rule makes no sense until a gas parameter has a value. */
export const SWITCH_PARAMETERS: ReadonlyMap<Switch, GasParameter> = new Map([
  ["callerRetainsGas", "callRetentionDivisor"],
  ["modexpFixesSmallComplexity", "modexpSmallComplexity"],
  ["modexpScalesLargeComplexity", "modexpLargeMultiplier"],
  ["blobFeeMarket", "blobBaseFeeUpdateFraction"],
  ["calldataFloor", "floorDataNonZero"],
]);

/** The switches that an EIP sets. Setting such a parameter is short for setting its switch too: off for zero, else on. */
export function switchesOf(changes: {
  readonly gas?: Partial<Record<GasParameter, number>>;
  readonly switches?: Partial<Record<Switch, boolean>>;
}): Partial<Record<Switch, boolean>> {
  const implied = [...SWITCH_PARAMETERS].flatMap(([name, parameter]) => {
    const value = changes.gas?.[parameter];
    return value === undefined ? [] : [[name, value > 0] as const];
  });
  return { ...Object.fromEntries(implied), ...changes.switches };
}
