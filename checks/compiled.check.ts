/** Generated programs: the reference fills a state fixture, which both WebAssembly tiers and geth must pass. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, expect, test } from "vitest";
import { runStateCase } from "../packages/consume/index.js";
import { transitionInputToJson } from "../packages/fill/t8n/input-json.js";
import { allocToJson, type StateFixture } from "../packages/fixtures/index.js";
import { getFork } from "../packages/forks/index.js";
import { bytesToHex, encodeTransaction, evenHex, type Transaction, ZERO_ADDRESS } from "../packages/types/index.js";
import {
  batches,
  criticalGasAmounts,
  programs,
  SENDER_KEY,
  scenario,
} from "../packages/vm/compiled/testdata/random-programs.js";
import { builtinTool, setCompiledTier, type TransitionInput } from "../packages/vm/index.js";
import { clientPath, run, scratch } from "./support.js";

const SEED = Number(process.env.EVMFILL_SEED ?? 20);
const SCALE = Number(process.env.EVMFILL_SCALE ?? 1);

afterEach(() => setCompiledTier("auto"));

function fill(input: TransitionInput): StateFixture {
  const { alloc, fork } = input;
  const tx = input.txs[0] as Transaction;
  setCompiledTier("off");
  const { stateRoot, logsHash, receipts } = builtinTool.transition(input);
  expect(receipts.map(({ status }) => status)).toEqual([true]);
  return {
    env: transitionInputToJson(input).env,
    pre: allocToJson(alloc),
    transaction: {
      nonce: evenHex(tx.nonce),
      gasPrice: evenHex(tx.gasPrice ?? 0n),
      to: tx.to ?? ZERO_ADDRESS,
      gasLimit: [evenHex(tx.gasLimit)],
      value: [evenHex(tx.value)],
      data: [bytesToHex(tx.data)],
      secretKey: SENDER_KEY,
    },
    post: {
      [fork.name()]: [
        {
          hash: stateRoot,
          logs: logsHash,
          txbytes: bytesToHex(encodeTransaction(tx)),
          indexes: { data: 0, gas: 0, value: 0 },
        },
      ],
    },
  };
}

test.for([
  ["Frontier", 50],
  ["Istanbul", 150],
  ["Osaka", 800],
  ["Amsterdam", 400],
] as const)("all tiers agree with geth on %s, wherever gas runs out", ([name, count]) => {
  const fork = getFork(name);
  const fixtures: Record<string, StateFixture> = {};
  for (const program of fc.sample(programs(fork.rules), { seed: SEED, numRuns: count * SCALE })) {
    for (const [index, amounts] of batches(criticalGasAmounts(fork, program)).entries()) {
      const id = `${bytesToHex(program)} ${index}`;
      fixtures[id] = fill(scenario(fork, program, amounts));
      for (const mode of ["eager", "always"] as const) {
        setCompiledTier(mode);
        expect(runStateCase(fixtures[id], name, 0).error, `${mode}: ${id}`).toBeUndefined();
      }
    }
  }
  const path = join(scratch(), "generated.json");
  writeFileSync(path, JSON.stringify(fixtures));
  const results: { pass: boolean }[] = JSON.parse(run(clientPath("evm"), ["statetest", path]).stdout);
  expect(results.filter(({ pass }) => !pass)).toEqual([]);
  expect(results).toHaveLength(Object.keys(fixtures).length);
});
