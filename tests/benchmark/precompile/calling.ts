/**
 * Loops of precompile calls in which no input occurs twice, within a transaction or across them. Clients cache the
 * results of precompiles, so a repeated input would time the cache.
 */
import { type Address, type BenchmarkContext, type Code, type Hex, Op, type StackArgument } from "evmfill";
import { sizeOf } from "../../helpers/precompile-call.js";
import { looping, TRANSACTION_SEED } from "../workloads.js";

/** How the input, at the start of memory, changes. It calls with CALL, so STATICCALL counts the measured calls alone. */
interface Variation {
  readonly setup: Code;
  /** Runs before each call. */
  readonly step: Code;
  /** So many bytes of each output replace the start of the input. */
  readonly feedback?: number;
}

/** Counts up in the last six bytes before each of these offsets. It counts in twos, so odd numbers stay odd. */
export function counting(...ends: number[]): Variation {
  const add = (amount: StackArgument) => ends.map((end) => Op.MSTORE(end - 32, Op.ADD(Op.MLOAD(end - 32), amount)));
  return { setup: add(Op.AND(TRANSACTION_SEED, 2 ** 48 - 2)), step: add(2) };
}

export interface Curve {
  readonly add: Address;
  readonly mul: Address;
  readonly pointSize: number;
}

/** Beyond the input of any test that varies a point. */
const SCRATCH = 8192;

/** Makes the first point a multiple of itself that depends on the transaction. */
function seededPoint({ mul, pointSize: size }: Curve): Code {
  return [
    Op.MSTORE(SCRATCH, Op.MLOAD(size)),
    Op.MSTORE(size, TRANSACTION_SEED),
    Op.POP(Op.CALL({ address: mul, argsSize: size + 32, retSize: size })),
    Op.MSTORE(size, Op.MLOAD(SCRATCH)),
  ];
}

/** For additions: each sum is the next call's first point. */
export function summing(curve: Curve): Variation {
  return { setup: seededPoint(curve), step: [], feedback: curve.pointSize };
}

/** For pairings: a cheap addition moves the first point before each call. The check then fails, at the same cost. */
export function walking(curve: Curve): Variation {
  const size = curve.pointSize;
  const offsets = Array.from({ length: size / 32 }, (_, index) => 32 * index);
  const copyPoint = (to: number) => offsets.map((offset) => Op.MSTORE(to + offset, Op.MLOAD(offset)));
  return {
    setup: [copyPoint(SCRATCH + 32), seededPoint(curve)],
    step: [
      copyPoint(SCRATCH + 32 + size),
      Op.POP(Op.CALL({ address: curve.add, argsOffset: SCRATCH + 32, argsSize: 2 * size, retSize: size })),
    ],
  };
}

/** The input comes from a contract's code, so that a long one costs little of the budget. */
export function calling(
  { pre }: BenchmarkContext,
  address: Address,
  input: Hex,
  { setup, step, feedback = 0 }: Variation,
) {
  const size = sizeOf(input);
  const source = pre.deployContract({ code: [Op.STOP, input], label: "input" });
  return looping(Op.STATICCALL, {
    setup: [Op.EXTCODECOPY(source, 0, 1, size), setup],
    attackBlock: [step, Op.POP(Op.STATICCALL({ address, argsSize: size, retSize: feedback }))],
  });
}
