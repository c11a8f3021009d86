/** Writes a transition's input as the `t8n` tools of clients read it. */
import { allocToJson, envToJson } from "../../fixtures/index.js";
import { blockFieldsOf } from "../../forks/index.js";
import {
  bytesToHex,
  completeFields,
  encodeRlp,
  type Hash,
  type Hex,
  minimalHex,
  transactionListRlp,
  valuesToJson,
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
  const { inputs, stateInputs, body } = blockFieldsOf(fork.rules);
  // Tools demand the body and what comes beside a payload even of a state test.
  const besidePayload = completeFields(
    env,
    inputs.filter((field) => !stateInputs.includes(field)),
  );
  return {
    ...envToJson({ ...env, ...besidePayload, mixHash: env.prevRandao, baseFeePerGas: env.baseFee }, inputs),
    ...valuesToJson(completeFields(input.mode === "block" ? env : {}, body), minimalHex),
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
