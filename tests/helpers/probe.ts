/** The most common test: run some code, and say what its expressions must give. */
import {
  type Address,
  type BlockchainTestSpec,
  type Code,
  Op,
  type PostSpec,
  type Pre,
  type Quantity,
  type StackArgument,
  type StateTestSpec,
  Storage,
  type TransactionSpec,
  type Word,
} from "evmfill";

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
  readonly balance?: Quantity;
}

/** Results are stored from here up, which leaves the low slots to the steps. */
const FIRST_RESULT_SLOT = 0x100;

/** Expects `expression`, which leaves one word, to give `value`. A failure shows the `hint`. */
export function expectWord(expression: StackArgument, value: Word | boolean, hint?: string): Step {
  return new Expectation(expression, typeof value === "boolean" ? Number(value) : value, hint);
}

/** Deploys a contract that runs the steps and stores each result. `post` expects them, and no other storage. */
export function deployProbe(pre: Pre, steps: Step, balance: Quantity = 0): { address: Address; post: PostSpec } {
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
export function probe(pre: Pre, steps: Step, { tx, post, balance, ...rest }: ProbeOptions = {}): StateTestSpec {
  const contract = deployProbe(pre, steps, balance);
  return {
    ...rest,
    tx: { ...tx, sender: tx?.sender ?? pre.fundEoa(), to: contract.address },
    post: { ...post, ...contract.post },
  };
}

/** The last timestamp of the old fork, and the first of the new, in every transition by time. */
export const BEFORE_FORK = 14_999;
export const AT_FORK = 15_000;

/** A transition test: `expression` gives `before` in the last block of the old fork, and `after` from then on. */
export function acrossFork(
  pre: Pre,
  expression: StackArgument,
  { before, after }: { before: Word; after: Word },
): BlockchainTestSpec {
  const sender = pre.fundEoa();
  const storage = new Storage()
    .set(BEFORE_FORK, before)
    .set(AT_FORK, after)
    .set(AT_FORK + 1, after);
  const to = pre.deployContract({ code: Op.SSTORE(Op.TIMESTAMP, expression), storage: storage.canary() });
  return {
    blocks: [BEFORE_FORK, AT_FORK, AT_FORK + 1].map((timestamp) => ({ timestamp, txs: [{ sender, to }] })),
    post: { [to]: { storage } },
  };
}
