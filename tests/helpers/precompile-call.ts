/** Builds a call of a precompile, and what it must leave in the caller's storage. */
import { type Address, bytecode, type Code, type Hex, Op, param, type TestContext } from "evmfill";

/** More than any test's input costs, so that a failure is the input's fault. */
const AMPLE_GAS = 5_000_000;
const WORD_OF_ONES = 2n ** 256n - 1n;

export const FAILS = null;

export interface PrecompileCall {
  readonly address: Address;
  readonly input: Hex;
  readonly output: Hex | typeof FAILS;
  /** What the call is given. */
  readonly gas?: number;
}

/** A call that succeeds, with its exact price. */
export interface PricedCall extends PrecompileCall {
  readonly output: Hex;
  readonly gas: number;
}

type CallOpcode = (typeof Op)["CALL" | "CALLCODE" | "DELEGATECALL" | "STATICCALL"];

export function join(...parts: Hex[]): Hex {
  return `0x${parts.map((part) => part.slice(2)).join("")}`;
}

/** Big-endian numbers of `size` bytes each. */
export function numbers(size: number, ...values: (bigint | number)[]): Hex {
  return join(...values.map((value): Hex => `0x${size === 0 ? "" : value.toString(16).padStart(2 * size, "0")}`));
}

export function words(...values: (bigint | number)[]): Hex {
  return numbers(32, ...values);
}

export function repeat(part: Hex, count: number): Hex {
  return `0x${part.slice(2).repeat(count)}`;
}

export function sizeOf(data: Hex): number {
  return (data.length - 2) / 2;
}

/** Cuts the data short, or pads it with zeros. */
export function resized(data: Hex, size: number): Hex {
  return data.padEnd(2 + 2 * size, "0").slice(0, 2 + 2 * size) as Hex;
}

export function hexOf(bytes: Uint8Array): Hex {
  return `0x${Buffer.from(bytes).toString("hex")}`;
}

export function bytesOf(data: Hex): Uint8Array {
  return Buffer.from(data.slice(2), "hex");
}

/** Parameter values whose ids are the keys. */
export function named<Value>(values: Record<string, Value>) {
  return Object.entries(values).map(([id, value]) => param(value, { id }));
}

export const COPY_INPUT: Code = Op.CALLDATACOPY(0, 0, Op.CALLDATASIZE);

/**
 * Deploys a contract that passes its calldata to the precompile. It stores whether the call succeeded, the size of the
 * return data, and the output area, which starts as all ones and is a word longer than the expected output.
 */
function deployCaller({ pre, fork }: TestContext, call: PrecompileCall, opcode: CallOpcode = Op.CALL) {
  const output = call.output ?? "0x";
  const [retOffset, wordCount] = [sizeOf(call.input), Math.ceil(sizeOf(output) / 32) + 1];
  const area = output.slice(2).padEnd(64 * wordCount, "f");
  const indexes = Array.from({ length: wordCount }, (_, index) => index);
  const hasReturnData = fork.isEipEnabled("EIP211");
  const { address, gas = AMPLE_GAS } = call;
  const code = bytecode(
    COPY_INPUT,
    indexes.map((index) => Op.MSTORE(retOffset + 32 * index, WORD_OF_ONES)),
    Op.SSTORE(0, opcode({ gas, address, argsSize: Op.CALLDATASIZE, retOffset, retSize: 32 * wordCount })),
    hasReturnData ? Op.SSTORE(1, Op.RETURNDATASIZE) : [],
    indexes.map((index) => Op.SSTORE(2 + index, Op.MLOAD(retOffset + 32 * index))),
  );
  const caller = pre.deployContract({ code, label: "caller" });
  const storage = {
    0: call.output === FAILS ? 0 : 1,
    1: hasReturnData ? sizeOf(output) : 0,
    ...Object.fromEntries(indexes.map((index) => [2 + index, BigInt(`0x${area.slice(64 * index, 64 * index + 64)}`)])),
  };
  return { caller, post: { [caller]: { storage } } };
}

/** The spec of a state test that makes one call. */
export function callPrecompile(context: TestContext, call: PrecompileCall, opcode?: CallOpcode) {
  const { caller, post } = deployCaller(context, call, opcode);
  return { tx: { sender: context.pre.fundEoa(), to: caller, data: call.input }, post };
}

/** The same call with less gas, which must fail unless the shortfall is zero. */
export function shortBy(shortfall: number, call: PricedCall): PrecompileCall {
  return shortfall === 0 ? call : { ...call, gas: call.gas - shortfall, output: FAILS };
}

/** The same call where the address is no precompile: it succeeds for nothing, and returns nothing. */
export function asEmptyAccount(call: PrecompileCall): PrecompileCall {
  return { ...call, gas: 0, output: "0x" };
}

/** The spec of a chain that makes some calls in the last block before a fork, and others in its first block. */
export function callAcrossTransition(context: TestContext, before: PrecompileCall[], after: PrecompileCall[]) {
  const sender = context.pre.fundEoa();
  const { timestamp } = context.fork.transitionPoint();
  const post = {};
  const blocks = [before, after].map((calls, index) => ({
    timestamp: timestamp - 1n + BigInt(index),
    txs: calls.map((call) => {
      const deployed = deployCaller(context, call);
      Object.assign(post, deployed.post);
      return { sender, to: deployed.caller, data: call.input };
    }),
  }));
  return { blocks, post };
}
