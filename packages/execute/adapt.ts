/** Fits a test's fees and balances to a live chain. A rehearsal then shows whether the test minds. */

import type { ResolvedTransaction } from "../fill/spec/resolved.js";
import { type Alloc, feeCap, signTransaction, type Transaction, transactionSender } from "../types/index.js";
import { blocksOf, type LiveSpec } from "./eligibility.js";
import { type ChainHead, safePrice } from "./live-chain.js";

const ETHER = 10n ** 18n;
/** Room for what an account may be asked to do beyond paying for its own transactions. */
const SPARE_BALANCE = ETHER / 1000n;

function atLeast(value: bigint | undefined, least: bigint): bigint {
  return value !== undefined && value > least ? value : least;
}

function fitted(tx: ResolvedTransaction, head: ChainHead, maxGas: bigint): ResolvedTransaction {
  const { signed, secretKey } = tx;
  const price = safePrice(head);
  const fees: Partial<Transaction> =
    signed.gasPrice === undefined
      ? {
          maxFeePerGas: atLeast(signed.maxFeePerGas, price),
          maxPriorityFeePerGas: atLeast(signed.maxPriorityFeePerGas, head.tip),
        }
      : { gasPrice: atLeast(signed.gasPrice, price) };
  const gasLimit = tx.defaulted.has("gasLimit") && signed.gasLimit > maxGas ? maxGas : signed.gasLimit;
  return secretKey ? { ...tx, signed: signTransaction({ ...signed, ...fees, gasLimit }, secretKey) } : tx;
}

/** Raises every fee that is too low for the chain, and lowers each default gas limit to `maxGas`. */
export function fitToChain(spec: LiveSpec, head: ChainHead, maxGas: bigint): LiveSpec {
  if (spec.kind === "state") return { ...spec, tx: fitted(spec.tx, head, maxGas) };
  return {
    ...spec,
    blocks: spec.blocks.map((block) => ({ ...block, txs: block.txs.map((tx) => fitted(tx, head, maxGas)) })),
  };
}

/** The pre state with each rich EOA cut down to what its transactions can cost. Few seeds have 1,000 ether for each. */
export function frugalPre(spec: LiveSpec): Alloc {
  const txs = blocksOf(spec).flatMap((block) =>
    block.map(({ signed }) => ({ signed, sender: transactionSender(signed) })),
  );
  return new Map(
    [...spec.pre].map(([address, account]) => {
      const needed = txs
        .filter(({ sender }) => sender === address)
        .reduce((sum, { signed }) => sum + signed.gasLimit * feeCap(signed) + signed.value, SPARE_BALANCE);
      return [address, spec.keys.has(address) && account.balance > needed ? { ...account, balance: needed } : account];
    }),
  );
}
