/** `node scripts/run.mjs bench/contracts.ts`: the time to compile the Fe token, beside solc's for its Solidity twin. */

import { getFork } from "../packages/forks/index.js";
import { compileContracts } from "../packages/lang/index.js";
import { formatTable, lazyModule, packagePath, readTextFile } from "../packages/support/index.js";

const REPEATS = 21;
const FE_TOKEN = packagePath("tests/contracts/token.fe");
const TWIN = packagePath("tests/contracts/token_twin.sol");
const fork = getFork("Shanghai");
const solc = lazyModule<{ version(): string }>("solc");

let edits = 0;

/** Each run has another comment, so that no earlier result serves. */
function compileTwin(optimize: boolean) {
  const text = `${readTextFile(TWIN)}// ${edits++}`;
  return compileContracts(TWIN, { fork, optimize, readFile: (path) => (path === TWIN ? text : undefined) });
}

/** Processor time, which other programs on the machine disturb less than they do the clock. */
async function milliseconds(action: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await action();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

async function measure(action: () => unknown): Promise<[first: number, median: number]> {
  const first = await milliseconds(action);
  const later: number[] = [];
  while (later.length < REPEATS) later.push(await milliseconds(action));
  return [first, later.sort((a, b) => a - b)[REPEATS >> 1] ?? Number.NaN];
}

const ours = await measure(() => compileContracts(FE_TOKEN, { fork }));
const loading = await milliseconds(solc);
const theirs = {
  "no optimiser": await measure(() => compileTwin(false)),
  optimiser: await measure(() => compileTwin(true)),
};

const row = (name: string, times: readonly number[]) => [
  name,
  ...times.flatMap((time, index) => [time.toFixed(1), (time / (ours[index] ?? Number.NaN)).toFixed(1)]),
];
const rows = [row("evmfill", ours), ...Object.entries(theirs).map(([name, times]) => row(`solc, ${name}`, times))];
console.log(formatTable(["compiler", "first run, ms", "ratio", `median of ${REPEATS} more, ms`, "ratio"], rows));
console.log(`solc ${solc().version()} took ${loading.toFixed(0)} ms to load, which is not counted above.`);
if (Object.values(theirs).some(([, median]) => median <= ours[1])) process.exitCode = 1;
