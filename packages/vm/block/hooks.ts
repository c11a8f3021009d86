/** The points of a block at which the functions of EIPs run. */
import type { EipTransaction, Hook, PayloadScope, Rules, TransactionOutcome } from "../../forks/index.js";
import { inContext } from "../../support/index.js";
import {
  catchRejection,
  decodeTransaction,
  parseValue,
  type Receipt,
  Rejection,
  type Transaction,
  transactionHash,
  type Values,
} from "../../types/index.js";
import type { BlockContext } from "../evm/context.js";
import { blockScope } from "../evm/scopes.js";
import { stateReader, worldState } from "../evm/world-state.js";
import { admit, withoutTrace } from "../transaction/admit.js";
import type { BlockUsage } from "../transaction/validate.js";

type BlockHook = Hook<"onActivation"> | Hook<"beforeBlock"> | Hook<"afterBlock">;

/** The caller commits the state. No receipt holds what these log. */
export function runBlockHooks(block: BlockContext, hooks: readonly BlockHook[]): void {
  for (const { run } of hooks) run(blockScope(block, worldState(block, false)));
}

/** Those of the EIPs whose first block this is. */
export function activationHooks({ rules, env }: BlockContext): BlockHook[] {
  const before = (env.parentRules ?? rules).hooks.onActivation;
  return rules.hooks.onActivation.filter(({ origin }) => !before.some((hook) => hook.origin === origin));
}

/** The receipt as the fork's EIPs, and then the transaction's type, want it. */
export function finishReceipt(rules: Rules, usual: Receipt, tx: Transaction, outcome: TransactionOutcome): Receipt {
  let receipt = usual;
  // The copy settles the bloom, before a hook can touch the logs.
  for (const { run } of rules.hooks.receipt) receipt = run({ ...receipt }, tx as EipTransaction);
  const shape = rules.txFormats.get(tx.type)?.receipt;
  if (!shape) return receipt;
  const values = { ...receipt, status: Number(receipt.status), ...outcome.receipt };
  const fields = inContext(`transaction type ${tx.type}`, () => parseValue(shape, values, "receipt"));
  return { ...receipt, fields: fields as Values };
}

/** The flags of the answer to the block's payload. Undefined on a fork that has none. */
export function payloadStatus(block: BlockContext, usage: BlockUsage, txs: readonly Transaction[]) {
  const flags = block.rules.payloadParameters.flatMap(({ status }) => Object.entries(status ?? {}));
  if (flags.length === 0) return undefined;
  const scope: PayloadScope = {
    ...blockScope(block, stateReader(block)),
    transactionHashes: txs.map(transactionHash),
    includable(bytes) {
      const tx = catchRejection(() => decodeTransaction(bytes, block.rules.txFormats));
      return tx instanceof Rejection || admit(block, usage, tx) instanceof Rejection
        ? undefined
        : (tx as EipTransaction);
    },
  };
  return withoutTrace(block.state, () => Object.fromEntries(flags.map(([name, holds]) => [name, holds(scope)])));
}
