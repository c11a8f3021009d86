// `fake-evmone.mjs EVMFILL ARGS...` plays evmone 0.23's t8n: its flags, its files and its receipts. `evmfill t8n` executes.
import { execFileSync } from "node:child_process";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const [evmfill, command, ...args] = process.argv.slice(2);
if (command === "--version") {
  console.log("evmone 0.23.0");
  process.exit();
}
const flags = Object.fromEntries(args.map((arg) => arg.slice(2).split("=")));
const read = (path) => JSON.parse(readFileSync(path, "utf8"));
const [alloc, env, given] = ["alloc", "env", "txs"].map((name) => read(flags[`input.${name}`]));
appendFileSync("calls", `${flags["state.fork"]} ${flags["state.reward"]} ${read(flags["input.blobParams"]).max}\n`);
if (given.some(({ sender }) => !sender)) throw new Error("a transaction has no sender");

const txs = given.map(({ gasLimit, data, ...tx }) => ({ ...tx, gas: gasLimit, input: data }));
const streams = ["input.alloc=stdin", "input.env=stdin", "input.txs=stdin", "output.result=stdout", "output.alloc=stdout"];
const t8n = [evmfill, "t8n", ...[...streams, `state.fork=${flags["state.fork"]}`, "state.reward=-1"].map((flag) => `--${flag}`)];
const output = JSON.parse(execFileSync(process.execPath, t8n, { input: JSON.stringify({ alloc, env, txs }) }));
for (const receipt of output.result.receipts) Object.assign(receipt, { logs: [], root: "", status: "0x1" });
for (const rejected of output.result.rejected ?? []) rejected.error = rejected.error.split(":")[0];
if (process.env.WRONG_ROOT) output.result.receiptsRoot = output.result.stateRoot;
for (const name of ["result", "alloc"]) {
  writeFileSync(join(flags["output.basedir"], flags[`output.${name}`]), JSON.stringify(output[name]));
}
