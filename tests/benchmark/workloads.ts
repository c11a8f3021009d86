/** What benchmarks of several kinds share. */
import { createHash } from "node:crypto";
import {
  type BenchmarkContext,
  type BenchmarkTestSpec,
  type Code,
  type Fork,
  type GeneratorSpec,
  type Hex,
  jumpLoop,
  Op,
  type Opcode,
  While,
} from "evmfill";

/** Bytes with no pattern for a client to exploit. They are the same in every run. */
export function noise(size: number, seed = ""): Hex {
  return `0x${createHash("shake256", { outputLength: size }).update(seed).digest("hex")}`;
}

/** An odd number of exactly so many bits. */
export function oddNumber(bits: number, seed = ""): bigint {
  return BigInt.asUintN(bits, BigInt(noise(Math.ceil(bits / 8), seed))) | (1n << BigInt(bits - 1)) | 1n;
}

/** A number that differs widely between the transactions of a workload, because each one pays for its gas. */
export const TRANSACTION_SEED = Op.BALANCE(Op.ORIGIN);

/** Adds one to the top of the stack. */
export const INCREMENT: Code = [Op.PUSH1(1), Op.ADD];

/** The budget in nearly equal parts, as few as the fork's cap on a transaction's gas allows. */
export function gasShares(fork: Fork, budget: number): number[] {
  const count = Math.ceil(budget / (fork.transactionGasLimitCap() ?? budget));
  return Array.from({ length: count }, (_, index) => Math.floor((budget + index) / count));
}

/** Repeats a block until the gas runs out, and checks that the target opcode ran. */
export function looping(targetOpcode: Opcode, spec: GeneratorSpec): BenchmarkTestSpec {
  return { targetOpcode, codeGenerator: jumpLoop(spec) };
}

/**
 * Repeats a block while more than `reserve` gas is left, and then stops. Nothing is reverted, so the client must also
 * commit what the block did.
 */
export function committing(
  { pre, fork, gasBenchmarkValue }: BenchmarkContext,
  targetOpcode: Opcode,
  { setup = [], body, reserve }: { setup?: Code; body: Code; reserve: number },
): BenchmarkTestSpec {
  const loop = While({ body, condition: Op.GT(Op.GAS, reserve) });
  return {
    targetOpcode,
    tx: { to: pre.deployContract({ code: [setup, loop] }) },
    gasUsedTolerance: gasShares(fork, gasBenchmarkValue).length * reserve,
  };
}

/** What the fork charges for state that lasts, on top of an opcode's own cost. It is zero before EIP-8037. */
export function stateGas(fork: Fork, growth: "newAccountBytes" | "newSlotBytes" | "delegationBytes"): number {
  return fork.gasCosts().stateByte * fork.gasCosts()[growth];
}
