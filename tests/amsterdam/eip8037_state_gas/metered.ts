/** Tests that pin both kinds of gas: the receipt shows their sum, the header the larger, and GAS what has spilled. */
import {
  AT_FORK,
  BEFORE_FORK,
  type BlockchainTestSpec,
  type BlockSpec,
  computeCreateAddress,
  Op,
  type PostSpec,
  type Pre,
  type StateTestSpec,
  TransactionException,
  type TransactionSpec,
} from "evmfill";
import { submit } from "../../helpers/index.js";
import { upfrontGas } from "../eip2780_intrinsic_gas/spec.js";
import { COLD_ACCOUNT_ACCESS } from "../eip8038_state_access_gas/spec.js";
import { blockGas, NEW_ACCOUNT_GAS, paidGas, spill, TX_MAX_GAS_LIMIT, type Usage } from "./spec.js";
import { type Ending, end, frameGas, inOrder, storageAfter, type Work, work, write } from "./work.js";

/** What a transaction uses after its intrinsic gas, and what it leaves. */
export interface Outcome extends Partial<Omit<Usage, "floor">> {
  readonly status?: boolean;
  readonly post?: PostSpec;
}

/** A transaction with its expected receipt. */
export interface Priced {
  readonly tx: TransactionSpec;
  readonly usage: Usage;
  readonly post: PostSpec;
}

export function priced(pre: Pre, fields: TransactionSpec, outcome: Outcome = {}): Priced {
  const { execution = 0, state = 0, refund = 0, status = true, post = {} } = outcome;
  const tx = { ...fields, sender: fields.sender ?? pre.fundEoa() };
  const { intrinsic, floor } = upfrontGas(tx);
  const usage = { execution: intrinsic + execution, state, refund, floor };
  return { tx: { ...tx, expectedReceipt: { ...tx.expectedReceipt, status, gasUsed: paidGas(usage) } }, usage, post };
}

/** A transaction that halts: it loses all its gas but the reservoir, less the state gas that it keeps. */
export function halted(
  pre: Pre,
  tx: TransactionSpec,
  { state = 0, post }: Pick<Outcome, "state" | "post"> = {},
): Priced {
  const gas = Math.min(Number(tx.gasLimit ?? TX_MAX_GAS_LIMIT), TX_MAX_GAS_LIMIT);
  const execution = gas - upfrontGas(tx).intrinsic - spill(state, Number(tx.stateGasReservoir ?? 0));
  return priced(pre, tx, { execution, state, post, status: false });
}

/** The state test of one transaction. */
export function alone({ tx, usage, post }: Priced): StateTestSpec {
  return { tx, post, blockchainTestHeaderVerify: { gasUsed: blockGas([usage]) } };
}

export function blockOf(...parts: Priced[]): BlockSpec {
  return { txs: parts.map(({ tx }) => tx), headerVerify: { gasUsed: blockGas(parts.map(({ usage }) => usage)) } };
}

export function costs(pre: Pre, tx: TransactionSpec, outcome?: Outcome): StateTestSpec {
  return alone(priced(pre, tx, outcome));
}

export const ENTRIES = ["contract", "delegated", "creation"] as const;

export interface Run {
  /** Whether the work is the recipient's code, that of its delegate, or init code. */
  readonly entry?: (typeof ENTRIES)[number];
  readonly ending?: Ending;
  /** The work halts by itself. */
  readonly halts?: boolean;
  /** Without it, the transaction has the gas limit of `tx`, or the cap. */
  readonly reservoir?: number;
  readonly tx?: TransactionSpec;
}

/** A transaction whose first frame does the work. */
export function running(pre: Pre, body: Work, run: Run = {}): Priced {
  const { entry = "contract", ending = "success", halts = false, reservoir } = run;
  const whole = inOrder(body, end(ending));
  const { code, balance, original: storage } = whole;
  const sender = run.tx?.sender ?? pre.fundEoa();
  const self = {
    contract: () => pre.deployContract({ code, balance, storage }),
    delegated: () => pre.fundEoa({ delegation: pre.deployContract({ code }), amount: balance + 1, storage }).address,
    creation: () => computeCreateAddress({ address: sender, nonce: 0 }),
  }[entry]();
  const isCreation = entry === "creation";
  const tx = {
    ...(isCreation ? { to: null, data: code, value: balance } : { to: self }),
    ...(run.tx?.gasLimit === undefined && { stateGasReservoir: reservoir ?? 0 }),
    ...run.tx,
    sender,
  };
  const isKept = !halts && ending === "success";
  const post = {
    ...whole.leaves(self, isKept),
    [self]: isCreation && !isKept ? null : { storage: storageAfter(whole, isKept) },
  };
  if (halts || ending === "halt") return halted(pre, tx, { post });
  const execution = frameGas(whole) + (entry === "delegated" ? COLD_ACCOUNT_ACCESS : 0);
  const kept = { state: whole.state + (isCreation ? NEW_ACCOUNT_GAS : 0), refund: whole.refund };
  return priced(pre, tx, { execution, ...(isKept && kept), status: isKept, post });
}

const GAS_SLOT = 0xff;

/** A state test that does the work in a contract, which then stores the gas that it has left. */
export function metered(pre: Pre, body: Work, reservoir = 0, tx: TransactionSpec = {}): StateTestSpec {
  const gasLeft = TX_MAX_GAS_LIMIT - upfrontGas(tx).intrinsic - frameGas(body) - spill(body.state, reservoir) - 2;
  const store = write(gasLeft, { key: GAS_SLOT, original: 1 });
  // GAS costs one less than the push that it replaces.
  const reading = work(Op.SSTORE(GAS_SLOT, Op.GAS), { ...store, execution: store.execution - 1 });
  return alone(running(pre, inOrder(body, reading), { reservoir, tx }));
}

/** The exceptions for a gas limit below both the intrinsic gas and the floor, which clients check in either order. */
export const BELOW_BOTH = [
  TransactionException.INTRINSIC_GAS_TOO_LOW,
  TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST,
];

/** A state test of the least valid gas limit, or of one gas less. */
export function atLeastGas(pre: Pre, tx: TransactionSpec, shortfall: number, outcome?: Outcome): StateTestSpec {
  const { intrinsic, floor, least } = upfrontGas(tx);
  if (shortfall === 0) return costs(pre, { ...tx, gasLimit: least }, outcome);
  const error =
    floor > intrinsic
      ? TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST
      : TransactionException.INTRINSIC_GAS_TOO_LOW;
  return submit(pre, { ...tx, gasLimit: least - shortfall, error });
}

/** A transition test: a transaction uses `before` in the last block of the old fork, and its new price in the next. */
export function repricedAtFork(make: (isNew: boolean) => Priced, before: number): BlockchainTestSpec {
  const [old, current] = [make(false), make(true)];
  const { stateGasReservoir: _, ...fields } = old.tx;
  const tx = { ...fields, expectedReceipt: { status: true, gasUsed: before } };
  return {
    blocks: [
      { timestamp: BEFORE_FORK, txs: [tx], headerVerify: { gasUsed: before } },
      { timestamp: AT_FORK, ...blockOf(current) },
    ],
    post: { ...old.post, ...current.post },
  };
}

/** A chain of one block with this gas limit: `earlier`, and then `last` if it fits. */
export function lastInBlock(
  gasLimit: number,
  earlier: readonly Priced[],
  last: Priced,
  fits: boolean,
): BlockchainTestSpec {
  const { expectedReceipt: _, ...fields } = last.tx;
  const tx = { ...fields, error: TransactionException.GAS_ALLOWANCE_EXCEEDED };
  const txs = [...earlier.map((part) => part.tx), tx];
  // Where the header can show the gas of the invalid transaction, only the check of its allowance rejects the block.
  const executeInvalidTransaction = blockGas([...earlier, last].map(({ usage }) => usage)) <= gasLimit;
  return {
    genesisEnvironment: { gasLimit },
    blocks: [fits ? blockOf(...earlier, last) : { txs, executeInvalidTransaction }],
    post: fits ? Object.assign({}, ...[...earlier, last].map(({ post }) => post)) : {},
  };
}
