/** Builds what the functions of EIPs are given. Members are closures, so that an author can take them apart. */
import {
  type BlockInputs,
  type BlockScope,
  blockFieldsOf,
  type CallRequest,
  type CallResult,
  type EipTransaction,
  type MeteredScope,
  type PrecompileContext,
  type StateReader,
} from "../../forks/index.js";
import { badValue, checkKeys } from "../../support/index.js";
import { completeFields, EMPTY_BYTES, parseAddress, parseBytes, parseQuantity } from "../../types/index.js";
import { compactToHash } from "../compact-word.js";
import type { State } from "../state/state.js";
import { delegateOf, precompileAt } from "./accounts.js";
import type { BlockContext, TransactionContext } from "./context.js";
import type { CallKind, Frame, Message } from "./frame.js";
import type { GasBudget } from "./gas-budget.js";
import { HALTED_BY_OPCODE, WRITE_PROTECTION } from "./halt.js";
import { worldState } from "./world-state.js";

/** A `State` lasts for one block, so it stands for the block here. */
const inputs = new WeakMap<State, BlockInputs>();

function inputsOf({ rules, env, state }: BlockContext): BlockInputs {
  let block = inputs.get(state);
  if (!block) {
    const { number, timestamp, coinbase, gasLimit, baseFee } = env;
    const given = completeFields({ ...env, baseFeePerGas: baseFee }, blockFieldsOf(rules).given);
    block = Object.freeze({ number, timestamp, coinbase, gasLimit, ...given }) as BlockInputs;
    inputs.set(state, block);
  }
  return block;
}

export function blockScope<View extends StateReader>(context: BlockContext, state: View): BlockScope<View> {
  return { rules: context.rules, chainId: context.chainId, block: inputsOf(context), state };
}

export function meteredScope(context: TransactionContext, budget: GasBudget, isStatic = false): MeteredScope {
  const { gas } = context.rules;
  const state = worldState(context, isStatic);
  return Object.assign(blockScope(context, state), {
    tx: context.tx as EipTransaction | undefined,
    origin: context.origin,
    gasLeft: () => budget.gasLeft(),
    charge(cost) {
      if (!Number.isInteger(cost) || cost < 0) throw badValue("charge", "a non-negative integer", cost);
      budget.charge(cost);
    },
    chargeState(cost) {
      if (!Number.isInteger(cost)) throw badValue("chargeState", "an integer", cost);
      if (cost < 0) budget.refundState(-cost);
      else budget.chargeState(cost);
    },
    access(address, slot) {
      if (!state.warm(address, slot)) budget.charge(gas.warmAccess);
      else budget.charge(slot === undefined ? gas.coldAccountAccess : gas.coldSload);
    },
    halt() {
      throw HALTED_BY_OPCODE;
    },
  } satisfies Omit<MeteredScope, keyof BlockScope>);
}

export function frameScope(frame: Frame): PrecompileContext {
  const { account, caller, value, isStatic } = frame.message;
  const own = { address: account.address, caller: caller.address, value, isStatic };
  return Object.assign(meteredScope(frame.context, frame, isStatic), own);
}

const CALL_KINDS: readonly CallKind[] = ["CALL", "CALLCODE", "DELEGATECALL", "STATICCALL"];

/** The call that an EIP asks for, from the frame that `from` started, and the most gas to give it. */
export function requestedCall(
  context: BlockContext,
  from: Pick<Message, "account" | "caller" | "value" | "isStatic">,
  request: CallRequest,
): { message: Message; gas: bigint | undefined } {
  checkKeys(request, ["to", "kind", "caller", "value", "input", "gas"], "call");
  const { state } = context;
  const { kind = "CALL" } = request;
  if (!CALL_KINDS.includes(kind)) throw badValue("call: kind", CALL_KINDS.join(", "), kind);
  const inherits = kind === "DELEGATECALL";
  const value = parseQuantity(request.value ?? (inherits ? from.value : 0n), "call: value", 256);
  if (kind === "STATICCALL" && value !== 0n) throw badValue("call: value", "none with STATICCALL", value);
  if (from.isStatic && kind === "CALL" && value !== 0n) throw WRITE_PROTECTION;
  const target = state.account(parseAddress(request.to, "call: to"));
  const delegate = delegateOf(context, target);
  const caller = request.caller
    ? state.peek(parseAddress(request.caller, "call: caller"))
    : inherits
      ? from.caller
      : from.account;
  const message: Message = {
    kind,
    caller: value !== 0n && !inherits ? state.access(caller) : caller,
    account: kind === "CALL" || kind === "STATICCALL" ? target : from.account,
    codeAddress: target.address,
    value,
    input: parseBytes(request.input ?? EMPTY_BYTES, "call: input").slice(),
    code: (delegate ? state.access(delegate) : target).code,
    precompile: precompileAt(context, target),
    isStatic: from.isStatic || kind === "STATICCALL",
  };
  return { message, gas: request.gas === undefined ? undefined : parseQuantity(request.gas, "call: gas") };
}

/** @param given The gas that the finished `frame` began with. */
export function callResult(frame: Frame, given: bigint): CallResult {
  const logs = frame.state.logs.slice(frame.checkpoint?.logCount);
  return {
    success: !frame.halt,
    output: frame.output.slice(),
    gasUsed: given - frame.gasLeft() - BigInt(frame.spilled),
    stateGasUsed: BigInt(frame.stateGasUsed),
    logs: logs.map(({ address, topics, data }) => ({ address, topics: topics.map(compactToHash), data: data.slice() })),
  };
}
