/** Gas formulas that the VM and tests share. */
import { type Address, type UnsignedTransaction, wordCount } from "../types/index.js";
import type { TransactionShape } from "./definitions.js";
import type { OpcodeShape } from "./opcodes.js";
import type { Rules } from "./rules.js";
import type { EipTransaction } from "./scopes.js";

export function fixedGas(rules: Rules, opcode: OpcodeShape): number {
  return typeof opcode.gas === "number" ? opcode.gas : rules.gas[opcode.gas];
}

/** The whole cost of a memory of `words` words. */
export function memoryGas({ gas }: Rules, words: number): number {
  // Past 2^26 words the square no longer fits a double exactly.
  const quadratic =
    words < 2 ** 26
      ? Math.floor((words * words) / gas.memoryQuadraticDivisor)
      : Number(BigInt(words) ** 2n / BigInt(gas.memoryQuadraticDivisor));
  return words * gas.memoryWord + quadratic;
}

/** The cost of growing a memory, for any sizes. Two rounded totals would have a wrong difference. */
export function memoryGrowthGas({ gas }: Rules, fromBytes: bigint, toBytes: bigint): number {
  const total = (bytes: bigint) => {
    const words = (bytes + 31n) / 32n;
    return words * BigInt(gas.memoryWord) + words ** 2n / BigInt(gas.memoryQuadraticDivisor);
  };
  return toBytes > fromBytes ? Number(total(toBytes) - total(fromBytes)) : 0;
}

export function shapeOf(tx: UnsignedTransaction, sender: Address): TransactionShape {
  const accessList = tx.accessList ?? [];
  return {
    data: tx.data,
    createsContract: tx.to === null,
    sendsValue: tx.value !== 0n,
    isSelfTransfer: tx.to === sender,
    accessListAddresses: accessList.length,
    accessListKeys: accessList.reduce((count, entry) => count + entry.storageKeys.length, 0),
    authorizations: tx.authorizationList?.length ?? 0,
    tx: tx as EipTransaction,
  };
}

function dataGas(data: Uint8Array, zeroByte: number, nonZeroByte: number): number {
  let zeros = 0;
  for (let i = 0; i < data.length; i++) if (data[i] === 0) zeros++;
  return zeros * zeroByte + (data.length - zeros) * nonZeroByte;
}

function recipientGas({ gas }: Rules, tx: TransactionShape): number {
  if (tx.createsContract) return gas.txCreate;
  return tx.isSelfTransfer ? 0 : gas.txRecipient + (tx.sendsValue ? gas.txValue : 0);
}

function accessListDataGas({ gas }: Rules, tx: TransactionShape): number {
  return (20 * tx.accessListAddresses + 32 * tx.accessListKeys) * gas.accessListByte;
}

/** The gas that is deducted before execution. */
export function intrinsicGas(rules: Rules, tx: TransactionShape): number {
  const { gas } = rules;
  const priced =
    gas.txBase +
    recipientGas(rules, tx) +
    dataGas(tx.data, gas.txDataZero, gas.txDataNonZero) +
    (tx.createsContract ? wordCount(tx.data.length) * gas.initcodeWord : 0) +
    tx.accessListAddresses * gas.accessListAddress +
    tx.accessListKeys * gas.accessListKey +
    accessListDataGas(rules, tx) +
    tx.authorizations * gas.authorization;
  return rules.hooks.intrinsicGas.reduce((total, { run }) => run(total, tx, rules), priced);
}

function calldataFloor(rules: Rules, tx: TransactionShape): number {
  const { gas } = rules;
  if (!rules.calldataFloor) return 0;
  const base = gas.txBase + (rules.runtimeTransactionGas ? recipientGas(rules, tx) : 0);
  return base + dataGas(tx.data, gas.floorDataZero, gas.floorDataNonZero) + accessListDataGas(rules, tx);
}

/** The least gas that a transaction is charged, for its data (EIP-7623); zero on forks with no floor. */
export function floorGas(rules: Rules, tx: TransactionShape): number {
  return rules.hooks.floorGas.reduce((total, { run }) => run(total, tx, rules), calldataFloor(rules, tx));
}
