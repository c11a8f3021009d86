/** The gas of straight-line code: a sum over its instructions, with what cannot be seen taken from their metadata. */
import { type Fork, fixedGas, memoryGrowthGas, type Opcode, type Rules } from "../../forks/index.js";
import { InputError } from "../../support/index.js";
import { bigIntToBytes, evenHex, type Quantity } from "../../types/index.js";
import type { Instruction } from "./instructions.js";
import type { Metadata } from "./signatures.js";

export interface GasCost {
  readonly execution: number;
  /** The separate charge for state growth (EIP-8037). */
  readonly state: number;
  readonly refund: number;
  /** The state gas that is given back at once. `state` is already less by it. */
  readonly stateRefund?: number;
}

function count(quantity: Quantity | undefined): number {
  return Number(quantity ?? 0);
}

/** A size may be too large for a number when its price is not. */
function wordsIn(size: Quantity | undefined): number {
  return Number((BigInt(size ?? 0) + 31n) / 32n);
}

function accountAccess({ gas }: Rules, isWarm: boolean | undefined): number {
  return isWarm ? gas.warmAccess : gas.coldAccountAccess;
}

function memoryExpansion(rules: Rules, { oldMemorySize, newMemorySize }: Metadata): number {
  return newMemorySize === undefined ? 0 : memoryGrowthGas(rules, BigInt(oldMemorySize ?? 0), BigInt(newMemorySize));
}

/** The values of a slot: at the start of the transaction, before this write, and after it. */
interface SlotValues {
  readonly original: bigint;
  readonly current: bigint;
  readonly next: bigint;
}

/** Without net metering, each write is priced alone. */
function plainWrite({ gas }: Rules, { current, next }: SlotValues): GasCost {
  const fills = current === 0n && next !== 0n;
  const clears = current !== 0n && next === 0n;
  return { execution: fills ? gas.sstoreSet : gas.sstoreReset, state: 0, refund: clears ? gas.sstoreClearRefund : 0 };
}

/**
 * A transaction pays for its net change to a slot (https://eips.ethereum.org/EIPS/eip-2200), and pays state gas for a
 * slot that it adds (https://eips.ethereum.org/EIPS/eip-8037).
 */
function netWrite({ gas }: Rules, { original, current, next }: SlotValues): GasCost {
  // The write changes nothing.
  if (current === next) return { execution: gas.sstoreNoop, state: 0, refund: 0 };

  const isNewSlot = original === 0n;
  const firstWrite = isNewSlot ? gas.sstoreSet : gas.sstoreReset;
  const slotGas = isNewSlot ? gas.newSlotBytes * gas.stateByte : 0;
  // Clearing a slot that the transaction found in use earns a refund, and filling it again takes that back.
  const clears = isNewSlot ? 0 : Number(next === 0n) - Number(current === 0n);
  const refund = clears * gas.sstoreClearRefund;

  // The first change to the slot pays in full.
  if (current === original) return { execution: firstWrite, state: slotGas, refund };
  // A further change is already paid for.
  if (next !== original) return { execution: gas.sstoreNoop, state: 0, refund };
  // The slot is back at its original value, so what the first change paid is returned.
  return {
    execution: gas.sstoreNoop,
    state: -slotGas,
    stateRefund: slotGas,
    refund: refund + firstWrite - gas.sstoreNoop,
  };
}

/** With no metadata, the write puts 1 in a cold, empty slot. */
function storageWrite(rules: Rules, metadata: Metadata): GasCost {
  const original = BigInt(metadata.originalValue ?? 0);
  const values = { original, current: BigInt(metadata.currentValue ?? original), next: BigInt(metadata.newValue ?? 1) };
  if (!rules.netStorageMetering) return plainWrite(rules, values);
  const cost = netWrite(rules, values);
  return metadata.keyWarm ? cost : { ...cost, execution: cost.execution + rules.gas.sstoreColdSurcharge };
}

/** What the opcode costs on top of its fixed gas and its memory. */
function variableCost(rules: Rules, { name, pops }: Opcode, metadata: Metadata): Partial<GasCost> {
  const { gas } = rules;
  const access = accountAccess(rules, metadata.addressWarm);
  const dataWords = wordsIn(metadata.dataSize);
  const accountGas = gas.newAccountBytes * gas.stateByte;
  switch (name) {
    case "EXP":
      return { execution: bigIntToBytes(BigInt(metadata.exponent ?? 0)).length * gas.expByte };
    case "SHA3":
      return { execution: dataWords * gas.keccakWord };
    case "CALLDATACOPY":
    case "CODECOPY":
    case "RETURNDATACOPY":
    case "MCOPY":
      return { execution: dataWords * gas.copyWord };
    case "EXTCODECOPY":
      return { execution: access + dataWords * gas.copyWord };
    case "BALANCE":
    case "EXTCODESIZE":
    case "EXTCODEHASH":
      return { execution: access };
    case "SLOAD":
      return { execution: metadata.keyWarm ? gas.warmAccess : gas.coldSload };
    case "SSTORE":
      return storageWrite(rules, metadata);
    case "LOG0":
    case "LOG1":
    case "LOG2":
    case "LOG3":
    case "LOG4":
      return { execution: (pops - 2) * gas.logTopic + count(metadata.dataSize) * gas.logByte };
    case "CREATE":
    case "CREATE2": {
      const perWord = gas.initcodeWord + (name === "CREATE2" ? gas.keccakWord : 0);
      return { execution: wordsIn(metadata.initCodeSize) * perWord, state: accountGas };
    }
    case "CALL":
    case "CALLCODE":
    case "DELEGATECALL":
    case "STATICCALL": {
      // Once empty accounts are cleared (EIP-161), only a call that brings value creates one.
      const creates = metadata.accountNew && (metadata.valueTransfer || !rules.clearEmptyAccounts);
      const delegated = metadata.delegatedAddress && rules.delegation;
      const execution =
        access +
        (delegated ? accountAccess(rules, metadata.delegatedAddressWarm) : 0) +
        (metadata.valueTransfer ? gas.callValue : 0) +
        (creates ? gas.newAccount : 0);
      return { execution, state: creates ? accountGas : 0 };
    }
    case "RETURN": {
      const size = count(metadata.codeDepositSize);
      const execution = size * gas.codeDepositByte + wordsIn(metadata.codeDepositSize) * gas.codeDepositWord;
      return { execution, state: size * gas.stateByte };
    }
    case "SELFDESTRUCT": {
      // Unlike a call, it pays nothing to reach a warm account (EIP-2929).
      const execution = (metadata.addressWarm ? 0 : access) + (metadata.accountNew ? gas.selfdestructNewAccount : 0);
      return { execution, state: metadata.accountNew ? accountGas : 0, refund: gas.selfdestructRefund };
    }
    default:
      return {};
  }
}

export function gasCostOf(instructions: Iterable<Instruction>, fork: Fork): Required<GasCost> {
  const { rules } = fork;
  const total = { execution: 0, state: 0, refund: 0, stateRefund: 0 };
  for (const { pc, byte, opcode: written, metadata } of instructions) {
    const opcode = rules.opcodes.get(byte);
    if (!opcode) {
      if (written?.name === "INVALID") continue;
      throw new InputError(`${written?.name ?? evenHex(byte)} at offset ${pc} has no gas cost: ${fork} lacks it`);
    }
    const { execution = 0, state = 0, refund = 0, stateRefund = 0 } = variableCost(rules, opcode, metadata);
    total.execution += fixedGas(rules, opcode) + memoryExpansion(rules, metadata) + execution;
    total.execution += count(metadata.innerCallCost);
    total.state += state;
    total.refund += refund;
    total.stateRefund += stateRefund;
  }
  return total;
}
