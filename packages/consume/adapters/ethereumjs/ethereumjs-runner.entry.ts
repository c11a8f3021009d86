/** `ethereumjs-runner FOLDER [FILE [--trace]]`. Without a file, it reads the names of files from standard input. */
import { readFileSync, writeSync } from "node:fs";
import { createInterface } from "node:readline";
import type { VM } from "@ethereumjs/vm";
import type { BlockchainFixture, StateFixture } from "../../../fixtures/index.js";
import { messageOf } from "../../../support/index.js";
import { minimalHex } from "../../../types/index.js";
import { runBlockchainTest } from "./blockchain-test.js";
import { Library } from "./library.js";
import { runStateTest } from "./state-test.js";

/** Writes the steps of transactions, and not of system calls, as EIP-3155 has them. */
function trace(vm: VM): void {
  let isInTransaction = false;
  vm.events.on("beforeTx", () => {
    isInTransaction = true;
  });
  vm.events.on("afterTx", () => {
    isInTransaction = false;
  });
  vm.evm.events?.on("step", ({ pc, opcode, gasLeft, stack, depth }) => {
    if (!isInTransaction) return;
    const [gas, gasCost] = [gasLeft, opcode.dynamicFee ?? opcode.fee].map((amount) => minimalHex(amount));
    const step = { pc, op: opcode.code, gas, gasCost, stack: stack.map((word) => minimalHex(word)), depth: depth + 1 };
    writeSync(2, `${JSON.stringify(step)}\n`);
  });
}

const [folder = "", file, flag] = process.argv.slice(2);
const library = new Library(folder, flag === "--trace" ? trace : undefined);

async function answer(path: string): Promise<void> {
  const fixtures: Record<string, StateFixture | BlockchainFixture> = JSON.parse(readFileSync(path, "utf8"));
  const rows = [];
  for (const [name, fixture] of Object.entries(fixtures)) {
    const running = "blocks" in fixture ? runBlockchainTest(library, fixture) : runStateTest(library, fixture);
    const result = await running.catch((error) => ({ error: messageOf(error) }));
    rows.push({ name, pass: result.error === undefined, ...result });
  }
  console.log(JSON.stringify(rows));
}

if (file !== undefined) await answer(file);
else for await (const path of createInterface({ input: process.stdin })) await answer(path);
