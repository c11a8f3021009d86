/** Writes a transition's input as the `t8n` tools of clients read it. */
import { allocToJson, envToJson, withdrawalToJson } from "../../fixtures/index.js";
import {
  bytesToHex,
  encodeRlp,
  type Hash,
  type Hex,
  minimalHex,
  transactionListRlp,
  ZERO_HASH,
} from "../../types/index.js";
import { blockHashOf, type TransitionInput } from "../../vm/index.js";

function blockHashesToJson({ env, fork }: TransitionInput): Record<Hex, Hash> {
  const hashes: Record<Hex, Hash> = {};
  for (let age = 1n; age <= env.number && age <= fork.rules.limits.blockhashWindow; age++) {
    const hash = blockHashOf(env, env.number - age);
    if (hash) hashes[minimalHex(env.number - age)] = hash;
  }
  return hashes;
}

function environmentToJson(input: TransitionInput) {
  const { env, fork } = input;
  return {
    ...envToJson({
      ...env,
      mixHash: env.prevRandao,
      baseFeePerGas: env.baseFee,
      // Tools demand this and `withdrawals` even of a state test.
      parentBeaconBlockRoot: fork.headerBeaconRootRequired() ? (env.parentBeaconBlockRoot ?? ZERO_HASH) : undefined,
    }),
    withdrawals: fork.headerWithdrawalsRequired()
      ? (input.mode === "block" ? (env.withdrawals ?? []) : []).map((withdrawal) =>
          withdrawalToJson(withdrawal, minimalHex),
        )
      : undefined,
    blockHashes: blockHashesToJson(input),
    ommers: (env.ommers ?? []).map(({ coinbase, number }) => ({
      delta: Number(env.number - number),
      address: coinbase,
    })),
  };
}

/** Transactions go as RLP, which carries any invalid field unchanged and leaves the tool to recover senders. */
export function transitionInputToJson(input: TransitionInput) {
  return {
    alloc: allocToJson(input.alloc),
    env: environmentToJson(input),
    txsRlp: bytesToHex(encodeRlp(transactionListRlp(input.txs))),
  };
}
