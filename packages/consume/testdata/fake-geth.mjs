// Plays geth's `evm statetest`. A case's id says how to misbehave; any other case passes.
import { spawn } from "node:child_process";
import { appendFileSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";

async function answer(file) {
  const cases = Object.entries(JSON.parse(readFileSync(file, "utf8")));
  const has = (id) => cases.some(([name]) => name === id);
  if (has("crash")) process.kill(process.pid, "SIGKILL");
  if (has("hang")) {
    appendFileSync("pids", `${process.pid}\n${spawn("sleep", ["600"]).pid}\n`);
    await new Promise(() => {});
  }
  if (has("rubbish")) return console.log("\x1b[2J<<< rubbish >>>");
  if (has("nothing")) process.exit(0);
  const rows = cases.flatMap(([name, { post }]) => {
    const row = { name, pass: true, stateRoot: Object.values(post)[0][0].hash };
    if (name === "omitted") return [];
    if (name === "twice") return [{ ...row, pass: false, error: "first try" }, row];
    if (name === "truthy") return { ...row, pass: "false" };
    if (name === "other root") return { ...row, stateRoot: `0x${"22".repeat(32)}` };
    if (name.startsWith("says ")) return { ...row, pass: false, error: `unexpected error: ${name.slice(5)}` };
    return row;
  });
  console.log(JSON.stringify(rows, null, 2));
  if (has("exit 3")) process.exit(3);
}

const [command, ...rest] = process.argv.slice(2);
if (rest.includes("--help")) process.exit(0);
appendFileSync("starts", `${rest.length > 0 ? "file" : command}\n`);
if (command === "--version") console.log("evm version 0.0.0-fake");
else if (rest.length > 0) await answer(rest.at(-1));
else for await (const file of createInterface({ input: process.stdin })) await answer(file);
