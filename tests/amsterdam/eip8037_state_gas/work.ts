/** Code with the price that the EIPs give it, so that a test can put pieces together and still know the total. */
import {
  type Address,
  type Bytecode,
  bytecode,
  type Code,
  computeCreateAddress,
  Op,
  type PostSpec,
  type Pre,
} from "evmfill";
import { SELFDESTRUCT_GAS } from "../../berlin/eip2929_cold_and_warm_access/spec.js";
import { BALLAST, type CallOpcode, type CreateOpcode, memoryGas, PUSH_GAS, range } from "../../helpers/index.js";
import { initcodeCost } from "../../shanghai/eip3860_initcode_limit/spec.js";
import { allButOne64th } from "../../tangerine_whistle/eip150_io_gas/spec.js";
import {
  ACCOUNT_WRITE,
  CALL_STIPEND,
  COLD_ACCOUNT_ACCESS,
  COLD_STORAGE_ACCESS,
  CREATE_ACCESS,
  sstoreCost,
  WARM_ACCESS,
} from "../eip8038_state_access_gas/spec.js";
import { CPSB, codeHashGas, NEW_ACCOUNT_GAS, spill, TX_MAX_GAS_LIMIT } from "./spec.js";

type Slots = Readonly<Record<number, number>>;

export interface Work {
  readonly code: Bytecode;
  /** Execution gas, without that of the frame's own memory. */
  readonly execution: number;
  /** State gas, less what is refilled. */
  readonly state: number;
  readonly refund: number;
  /** The bytes of memory that the frame uses. */
  readonly memory: number;
  /** The balance and storage that the running account must start with. */
  readonly balance: number;
  readonly original: Slots;
  readonly writes: Slots;
  /** What other accounts look like afterwards, if the work is kept and if it is undone. */
  readonly leaves: (self: Address, isKept: boolean) => PostSpec;
}

export function work(code: Code, fields: Partial<Omit<Work, "code">> = {}): Work {
  const nothing = { execution: 0, state: 0, refund: 0, memory: 0, balance: 0, original: {}, writes: {} };
  return { ...nothing, leaves: () => ({}), ...fields, code: bytecode(code) };
}

/** One after the other, in one frame. */
export function inOrder(...parts: Work[]): Work {
  const sum = (key: "execution" | "state" | "refund" | "balance") =>
    parts.reduce((total, part) => total + part[key], 0);
  return {
    code: bytecode(parts.map(({ code }) => code)),
    execution: sum("execution"),
    state: sum("state"),
    refund: sum("refund"),
    balance: sum("balance"),
    memory: Math.max(0, ...parts.map(({ memory }) => memory)),
    original: Object.assign({}, ...parts.map(({ original }) => original)),
    writes: Object.assign({}, ...parts.map(({ writes }) => writes)),
    leaves: (self, isKept) => Object.assign({}, ...parts.map(({ leaves }) => leaves(self, isKept))),
  };
}

/** The execution gas of a frame that does this and no more. */
export function frameGas({ execution, memory }: Work): number {
  return execution + memoryGas(memory);
}

/** The storage of the account that has run the work. */
export function storageAfter({ original, writes }: Work, isKept = true): Slots {
  return isKept ? { ...original, ...writes } : original;
}

export const NOTHING = work([]);
/** Keeps a refund below its cap, in a frame that uses no other memory. */
export const BALLAST_WORK = work(BALLAST.code, { execution: BALLAST.gas });

/** Uses exactly this much execution gas, and little code. */
export function spend(gas: number): Work {
  const round = Op.POP(Op.EXP(1, -1));
  const roundGas = 2 * PUSH_GAS + 10 + 32 * 50 + 2;
  return work([round.repeat(Math.floor(gas / roundGas)), Op.JUMPDEST.repeat(gas % roundGas)], { execution: gas });
}

interface WriteOptions {
  readonly key?: number;
  readonly original?: number;
  readonly current?: number;
  /** By default, whether the slot has been changed. */
  readonly isWarm?: boolean;
}

export function write(
  value: number,
  { key = 0, original = 0, current = original, isWarm = current !== original }: WriteOptions = {},
): Work {
  const { execution, ...rest } = sstoreCost(original, current, value);
  return work(Op.SSTORE(key, value), {
    ...rest,
    execution: 2 * PUSH_GAS + execution + (isWarm ? 0 : COLD_STORAGE_ACCESS - WARM_ACCESS),
    original: { [key]: original },
    writes: { [key]: value },
  });
}

/** Writes each value in turn to a slot that starts cold. */
export function writes(original: number, values: readonly number[], key = 0): Work {
  return inOrder(
    ...values.map((value, index) => write(value, { key, original, current: values[index - 1], isWarm: index > 0 })),
  );
}

export const newSlot = (key = 0) => write(1, { key });
export const newSlots = (count: number) => inOrder(...range(1, count).map((key) => newSlot(key)));
/** Takes back a `newSlot`. */
export const unsetSlot = (key = 0) => write(0, { key, current: 1 });
/** Clears a slot from before the transaction. */
export const clearSlot = (key = 0) => write(0, { key, original: 1 });

/** Sends one wei to a cold address that has no account. */
export function fundNewAccount(address: Address): Work {
  return work(Op.CALL({ gas: 0, address, value: 1 }), {
    execution: 7 * PUSH_GAS + COLD_ACCOUNT_ACCESS + ACCOUNT_WRITE,
    state: NEW_ACCOUNT_GAS,
    balance: 1,
    leaves: (_, isKept) => ({ [address]: isKept ? { balance: 1 } : null }),
  });
}

/** Leaves one wei to a cold address that has no account, and ends the frame. */
export function bequeathToNewAccount(address: Address): Work {
  const execution = PUSH_GAS + SELFDESTRUCT_GAS + COLD_ACCOUNT_ACCESS + ACCOUNT_WRITE;
  return { ...fundNewAccount(address), code: Op.SELFDESTRUCT(address), execution };
}

export const ENDINGS = ["success", "revert", "halt"] as const;
export const FAILURES = ["revert", "halt"] as const;
export type Ending = (typeof ENDINGS)[number];

export function end(ending: Ending): Work {
  if (ending === "revert") return work(Op.REVERT(0, 0), { execution: 2 * PUSH_GAS });
  return ending === "halt" ? work(Op.INVALID) : NOTHING;
}

/** What a frame that halts is given, unless the test says otherwise. */
export const HALTING_GAS = 1_000_000;

export interface CallFrame {
  readonly opcode?: CallOpcode;
  readonly ending?: Ending;
  /** The body halts by itself, so that no instruction is added to end it. */
  readonly halts?: boolean;
  readonly gas?: number;
  readonly value?: number;
  /** Calls an EOA that delegates to the code. */
  readonly isDelegated?: boolean;
}

/** Runs the body in a call to a cold account. A failure keeps no state gas and no refund, and a halt burns its gas. */
export function inCall(pre: Pre, body: Work, frame: CallFrame = {}): Work {
  const { opcode = Op.CALL, ending = "success", halts = false, value = 0, isDelegated = false } = frame;
  const whole = inOrder(body, end(ending));
  const isHalted = halts || ending === "halt";
  const succeeds = !halts && ending === "success";
  const gas = frame.gas ?? (isHalted ? HALTING_GAS : TX_MAX_GAS_LIMIT);
  const borrows = opcode === Op.CALLCODE || opcode === Op.DELEGATECALL;
  const { balance, original: storage } = borrows ? NOTHING : whole;
  const address = isDelegated
    ? pre.fundEoa({ delegation: pre.deployContract({ code: whole.code }), amount: balance + 1, storage }).address
    : pre.deployContract({ code: whole.code, balance, storage });
  const code = opcode({ gas, address, ...(value ? { value } : {}) });
  const used = isHalted ? gas + (value ? CALL_STIPEND : 0) : frameGas(whole);
  return work(code, {
    execution:
      code.maxStackHeight * PUSH_GAS + (isDelegated ? 2 : 1) * COLD_ACCOUNT_ACCESS + (value ? ACCOUNT_WRITE : 0) + used,
    ...(succeeds && { state: whole.state, refund: whole.refund }),
    ...(borrows && { original: whole.original, writes: succeeds ? whole.writes : {} }),
    balance: value + (borrows ? whole.balance : 0),
    leaves: (self, isKept) => ({
      ...whole.leaves(borrows ? self : address, isKept && succeeds),
      ...(!borrows && { [address]: { storage: storageAfter(whole, isKept && succeeds) } }),
    }),
  });
}

/** A creating instruction up to where it reads its destination. */
export function startCreation(initcode: Code, opcode: CreateOpcode, value = 0): Work {
  const { bytes, length: size } = bytecode(initcode);
  const stores = range(0, Math.ceil(size / 32) - 1).map((index) => {
    const word = new Uint8Array(32);
    word.set(bytes.subarray(32 * index, 32 * index + 32));
    return Op.MSTORE(32 * index, word);
  });
  const instruction = opcode({ value, size });
  const hashing = opcode === Op.CREATE2 ? codeHashGas(size) : 0;
  return work([stores, instruction], {
    execution:
      (3 * stores.length + instruction.maxStackHeight) * PUSH_GAS + CREATE_ACCESS + initcodeCost(size) + hashing,
    memory: size,
  });
}

/** Ends init code by returning this many zeros, which are hashed and stored. */
export function deposit(size: number): Work {
  return work(Op.RETURN(0, size), { execution: 2 * PUSH_GAS + codeHashGas(size), state: size * CPSB, memory: size });
}

export interface CreationFrame {
  readonly opcode?: CreateOpcode;
  readonly ending?: Exclude<Ending, "halt">;
  /** The creator's. */
  readonly nonce?: number;
}

/** Runs the body as init code, at an address that has no account. */
export function inCreation(
  body: Work,
  { opcode = Op.CREATE, ending = "success", nonce = 1 }: CreationFrame = {},
): Work {
  const whole = inOrder(body, end(ending));
  const start = startCreation(whole.code, opcode, whole.balance);
  const succeeds = ending === "success";
  return {
    ...start,
    execution: start.execution + frameGas(whole),
    ...(succeeds && { state: NEW_ACCOUNT_GAS + whole.state, refund: whole.refund }),
    balance: whole.balance,
    leaves: (self, isKept) => {
      const created = computeCreateAddress({ address: self, nonce, initcode: whole.code, opcode });
      return {
        ...whole.leaves(created, isKept && succeeds),
        [created]: isKept && succeeds ? { storage: whole.writes } : null,
      };
    },
  };
}

/**
 * Calls a factory whose creation halts. That burns all but a 64th of what the factory has after it has paid for the
 * account, so the price depends on the reservoir.
 */
export function inHaltingCreation(
  pre: Pre,
  body: Work,
  { opcode, reservoir, gas = HALTING_GAS }: { opcode: CreateOpcode; reservoir: number; gas?: number },
): Work {
  const start = startCreation(body.code, opcode, body.balance);
  const burnt = allButOne64th(gas - frameGas(start) - spill(NEW_ACCOUNT_GAS, reservoir));
  const leaves = (self: Address) => inCreation(body, { opcode }).leaves(self, false);
  return inCall(pre, { ...start, execution: start.execution + Number(burnt), balance: body.balance, leaves }, { gas });
}

/** The least gas of which all but a 64th is `gas`. */
export function leastToForward(gas: number): number {
  return gas + Math.floor((gas - 1) / 63);
}
