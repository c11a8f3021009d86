/** The most common test: run some code, and say what its expressions must give. */
import { type Bytecode, bytecode, type Code, Op, push, type StackArgument } from "../../lang/index.js";
import { InputError } from "../../support/index.js";
import type { Address, Quantity } from "../../types/index.js";
import type { PostSpec } from "../spec/post.js";
import type { Pre } from "../spec/pre.js";
import type { StateTestSpec } from "../spec/specs.js";
import { Storage } from "../spec/storage.js";
import type { TransactionSpec } from "../spec/transaction.js";
import { entriesOf, type Word } from "../spec/values.js";
import type { Widened } from "../spec/widened.js";

class Expectation {
  constructor(
    readonly expression: StackArgument,
    readonly value: Word,
    readonly hint?: string,
  ) {}
}

/** Code to run, or a value to expect, in order. */
export type Step = Code | Expectation | readonly Step[];

export interface ProbeOptions extends Omit<StateTestSpec, "tx"> {
  readonly tx?: TransactionSpec;
  /** The probe's own. */
  readonly balance?: Quantity;
}

/** Results are stored from here up, which leaves the low slots to the steps. */
const FIRST_RESULT_SLOT = 0x100;
/** The gas of POP and of GAS. */
const BASE_GAS = 2;
const WARM_ACCESS_GAS = 100;

/** Expects `expression`, which leaves one word, to give `value`. A failure shows the `hint`. */
export function expectWord(expression: StackArgument, value: Widened<Word>, hint?: string): Step {
  return new Expectation(expression, value as Word, hint);
}

/** Deploys a contract that runs the steps and stores each result. `post` expects them, and no other storage. */
export function deployProbe(
  pre: Pre,
  steps: Step,
  balance: Widened<Quantity> = 0,
): { address: Address; post: PostSpec } {
  const storage = new Storage().setNextSlot(FIRST_RESULT_SLOT);
  const compile = (step: Step): Code => {
    if (step instanceof Expectation) return Op.SSTORE(storage.storeNext(step.value, step.hint), step.expression);
    return Array.isArray(step) ? step.map(compile) : (step as Code);
  };
  const code = compile(steps);
  // The canary tells a result of zero from a write that never happened.
  const address = pre.deployContract({ code, balance, storage: storage.canary() });
  return { address, post: { [address]: { storage } } };
}

/** A state test whose transaction calls a probe. `tx` and `post` add to its own. */
export function probe(pre: Pre, steps: Step, options: Widened<ProbeOptions> = {}): StateTestSpec {
  const { tx, post = {}, balance, ...rest } = options as ProbeOptions;
  if (tx?.to !== undefined) throw new InputError("probe: tx.to is the probe's address, and cannot be given");
  const contract = deployProbe(pre, steps, balance);
  const expected = [...entriesOf(post, "probe: post"), ...entriesOf(contract.post, "post")];
  return {
    ...rest,
    tx: {
      ...(tx?.secretKey === undefined && tx?.sender === undefined && { sender: pre.fundEoa() }),
      ...tx,
      to: contract.address,
    },
    post: (post instanceof Map ? new Map(expected) : Object.fromEntries(expected)) as PostSpec,
  };
}

/** Leaves the gas that one opcode uses: `gasOf(Op.SLOAD(1))`. Its arguments must be constants, and are not counted. */
export function gasOf(instruction: Bytecode): Bytecode {
  const results = instruction.pushedStackItems;
  const overhead = bytecode(instruction.bytes.slice(0, -1)).gasCost("Cancun") + BASE_GAS * (results + 1);
  return bytecode(push(overhead), Op.GAS, instruction, Op.POP.repeat(results), Op.GAS, Op.SWAP1, Op.SUB, Op.SUB);
}

export function expectGas(instruction: Bytecode, gas: number, hint?: string): Step {
  return expectWord(gasOf(instruction), gas, hint);
}

interface CallArguments {
  /** CALL by default. */
  readonly opcode?: (typeof Op)["CALL" | "CALLCODE" | "DELEGATECALL" | "STATICCALL"];
  readonly argsOffset?: StackArgument;
  readonly argsSize?: StackArgument;
  readonly retOffset?: StackArgument;
  readonly retSize?: StackArgument;
}

/** Expects a call to `address` to fail with one gas less than `gas`, and then to succeed with exactly that. */
export function expectExactGas(
  address: StackArgument,
  gas: number,
  { opcode = Op.CALL, ...memory }: CallArguments = {},
): Step {
  return [
    expectWord(opcode({ ...memory, address, gas: gas - 1 }), false, "one gas short"),
    expectWord(opcode({ ...memory, address, gas }), true, "exact gas"),
  ];
}

/** Expects an address to be warm or not (EIP-2929), whatever a cold access costs. It is warm afterwards. */
export function expectWarm(address: StackArgument, isWarm: boolean, hint = "is warm"): Step {
  return expectWord(Op.EQ(gasOf(Op.BALANCE(address)), WARM_ACCESS_GAS), isWarm, hint);
}
