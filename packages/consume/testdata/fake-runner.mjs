// `fake-runner.mjs CLIENT ARGS...` plays a client's test runner: its version line, its help, its flags and its output.
// A case's id says what becomes of it: "bad" fails, "says X" has its first block rejected with X, and any other passes.
import { readFileSync } from "node:fs";

const [client, ...args] = process.argv.slice(2);
const file = args.find((arg) => arg.endsWith(".json"));
const command = args.filter((arg) => arg !== file).join(" ");
const cases = file ? Object.entries(JSON.parse(readFileSync(file, "utf8"))) : [];
const isBad = (id) => id.includes("bad");

function list({ name = (id) => id, failureCode = 1, indent } = {}) {
  const rows = cases.map(([id]) => {
    const error = /says (.*)/.exec(id)?.[1];
    const rejections = error === undefined ? [] : [{ index: 0, error }];
    return { name: name(id), pass: !isBad(id), error: isBad(id) ? "wrong root" : "", rejections };
  });
  console.log(JSON.stringify(rows, null, indent));
  if (cases.some(([id]) => isBad(id))) process.exitCode = failureCode;
}

function besuStates() {
  for (const [test, { transaction, env }] of cases) {
    if (BigInt(transaction.gasLimit[0]) > BigInt(env.currentGasLimit)) continue;
    const validationError = isBad(test) ? "wrong root" : /says (.*)/.exec(test)?.[1];
    console.log(JSON.stringify({ test, pass: !isBad(test), validationError }));
  }
  console.log("\nState test summary: 1 passed, 0 failed");
}

function evmoneTest() {
  const failed = cases.filter(([id]) => isBad(id));
  const skipped = cases.filter(([id]) => id.includes("unsupported"));
  console.log("========================= test session starts ==========================\ncollected 1 file\n\n. [100%]\n");
  if (failed.length > 0) console.log(`=============== FAILURES ===============\n_____ ${file} _____\nactual: 0x11\n`);
  if (failed.length + skipped.length > 0) console.log("=========== short test summary info ===========");
  for (const [id] of failed) console.log(`FAILED  ${file}::${id} - wrong root`);
  for (const [id] of skipped) console.log(`SKIPPED ${file}::${id} - no rlp_decoded`);
  if (cases.some(([id]) => id.includes("abort"))) return;
  const ranNothing = skipped.length === cases.length;
  const tally = failed.length > 0 ? "1 failed, 0 passed" : ranNothing ? "0 passed, 1 skipped" : "1 passed";
  console.log(`\n=========== ${tally} in 0.01s ===========`);
  process.exitCode = failed.length > 0 ? 1 : ranNothing ? 5 : 0;
}

const nethermind = (name) => () => list({ name, failureCode: 0, indent: 2 });
const afterModule = (id) => id.split(".py::").at(-1);
const erigon = () => list({ failureCode: 0, indent: 2 });
const CLIENTS = {
  besu: {
    "--version": "Besu evm 26.9.0",
    "--help": "Commands:\n  block-test\n  engine-test\n  state-test",
    "block-test --help": "--json-array --bal-sequential",
    "state-test": besuStates,
    "block-test --json-array": list,
    "engine-test --json-array": list,
  },
  nethtest: {
    "--version": "Nethermind nethtest 2.2.0-preview+441af213",
    "--help": "--stateTest --blockTest --engineTest",
    "--stateTest --input --neverTrace": nethermind((id) => `${afterModule(id)}_d0g0v0_`),
    "--blockTest --input": nethermind(afterModule),
    "--engineTest --input": nethermind((id) => id),
  },
  erigon: {
    "--version": "evm version 3.5.0-dev-1737306d",
    "--help": "COMMANDS:\n  blocktest\n  enginetest\n  statetest",
    "blocktest --help": "--jsonout --bal-sequential",
    "statetest --jsonout": erigon,
    "blocktest --jsonout": erigon,
    "enginetest --jsonout": erigon,
  },
  reth: {
    "--version": "ef-test-runner 2.7.0 (47c7ff1)",
    "--help": "Commands:\n  blocktest\n  enginetest",
    blocktest: list,
    enginetest: list,
  },
  blocktest: { "--version": "ethrex-blocktest 4.0.0", "--json": () => "blocks" in cases[0][1] && list() },
  enginetest: { "--version": "ethrex-enginetest 4.0.0", "--json": () => "engineNewPayloads" in cases[0][1] && list() },
  evmone: { "--version": "evmone 0.24.0", "--help": "SUBCOMMANDS:\n  run   Execute\n  test   Run", test: evmoneTest },
};

const answer = CLIENTS[client][command];
if (answer === undefined) {
  console.error(`unknown arguments: ${command}`);
  process.exit(2);
}
if (typeof answer === "string") console.log(answer);
else answer();
