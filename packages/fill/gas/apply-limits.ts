/** Writes the limits that `fill --optimize-gas` found back into fillers. */
import { accessSync, chmodSync, constants, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { InputError, parseObject, readJsonFile } from "../../support/index.js";
import { ascending, evenHex, minimalHex, parseQuantity } from "../../types/index.js";
import { readNumber } from "../static/accounts.js";
import type { Field } from "../static/field.js";
import { parseFillerTests, readFillerBytes } from "../static/filler-file.js";
import { caseMatrix } from "../static/matrix.js";
import { openText } from "./editable-text.js";
import { withCommas } from "./report.js";

const ROUNDING = 100_000n;
const FILLER = /\.(json|ya?ml)$/i;

interface ApplyOptions {
  /** The report of the search. */
  readonly input: string;
  /** The folder that the paths in test ids start from. */
  readonly root: string;
  /** Fillers above it are changed, and no new limit may exceed it. */
  readonly maxGasLimit: bigint;
  readonly dryRun: boolean;
}

export interface Outcome {
  /** The file, and the test too where the file has several. */
  readonly name: string;
  readonly status: "changed" | "skipped" | "unchanged";
  readonly detail: string;
}

interface Entry {
  readonly test: string;
  readonly limit: bigint | null;
}

interface Change {
  readonly field: Field;
  readonly from: bigint;
  readonly to: bigint;
}

function readReport(input: string): Map<string, Entry[]> {
  const files = new Map<string, Entry[]>();
  for (const [id, value] of Object.entries(parseObject(readJsonFile(input), input))) {
    const [, file, test] = /^(.+?)::([^[]*)/s.exec(id) ?? [];
    if (!file) throw new InputError(`${input}: "${id}" is not a test id, which is a path, "::" and a name`);
    const entries = files.get(file) ?? [];
    entries.push({ test: test ?? "", limit: value === null ? null : parseQuantity(value, `${input}: "${id}"`, 64) });
    files.set(file, entries);
  }
  if (files.size === 0) throw new InputError(`${input}: it lists no tests`);
  return files;
}

/** The change to make, the reason for making none, or nothing for a test that needs none. */
function decide(test: Field, entries: readonly Entry[], max: bigint): Change | string | undefined {
  const transaction = test.get("transaction");
  const list = transaction.get("gasLimit");
  const [field, ...others] = list.items() as [Field, ...Field[]];
  const from = readNumber(field);
  if (from <= max && others.every((other) => readNumber(other) <= max)) return undefined;
  if (others.length > 0) return `it has ${others.length + 1} gas limits`;
  const limits = entries.flatMap(({ limit }) => limit ?? []);
  if (limits.length < entries.length) return `${entries.length - limits.length} of its cases have no limit (null)`;
  const cases = caseMatrix(transaction).length;
  if (limits.length < cases) return `the input has limits for only ${limits.length} of its ${cases} cases`;
  if ([test, transaction, list, field].some(({ node }) => node.isShared)) return "a YAML alias shares its gas limit";
  const needed = limits.toSorted(ascending).at(-1) as bigint;
  const to = (needed / ROUNDING + 1n) * ROUNDING;
  return to <= max ? { field, from, to } : `it needs ${withCommas(needed)}, which rounds up to above the maximum`;
}

/** The new value, in the base and inside the quotes of the old one. */
function rewrite(text: string, { field, to }: Change): string {
  const old = field.text.trim();
  const hex = /^0x0/i.test(old) ? evenHex(to) : minimalHex(to);
  const written = text.slice(field.node.at, field.node.end);
  const value = /^[\d_]+$/.test(old) ? `${to}` : hex;
  const replaced = written.includes(old) ? written.replace(old, value) : `"${value}"`;
  return text.slice(0, field.node.at) + replaced + text.slice(field.node.end);
}

function planFile(path: string, file: string, entries: readonly Entry[], max: bigint) {
  const { text, encode } = openText(readFillerBytes(path));
  const tests = parseFillerTests(text, file);
  const stranger = tests.length > 1 && entries.find((entry) => !tests.some((test) => test.key.text === entry.test));
  if (stranger) throw new InputError(`${file}: it has no test "${stranger.test}"`);
  const changes: Change[] = [];
  const outcomes = tests.map((test): Outcome => {
    const name = tests.length > 1 ? `${file}::${test.key.text}` : file;
    const own = entries.filter((entry) => tests.length === 1 || entry.test === test.key.text);
    const decision = decide(test, own, max);
    if (decision === undefined) return { name, status: "unchanged", detail: "within the maximum" };
    if (typeof decision === "string") return { name, status: "skipped", detail: decision };
    changes.push(decision);
    return { name, status: "changed", detail: `${withCommas(decision.from)} -> ${withCommas(decision.to)}` };
  });
  // From the end, so that earlier offsets stay true.
  return { outcomes, bytes: changes.length > 0 ? encode(changes.reduceRight(rewrite, text)) : undefined };
}

/** Writes every file beside its target first, so that a full disk or a locked folder changes nothing. */
function replaceFiles(contents: ReadonlyMap<string, Uint8Array>): void {
  const draftOf = (path: string) => `${path}.${process.pid}.tmp`;
  try {
    for (const [path, bytes] of contents) {
      accessSync(path, constants.W_OK);
      writeFileSync(draftOf(path), bytes);
      chmodSync(draftOf(path), statSync(path).mode);
    }
    for (const path of contents.keys()) renameSync(draftOf(path), path);
  } finally {
    for (const path of contents.keys()) rmSync(draftOf(path), { force: true });
  }
}

/** Reads and checks every file before it writes any. */
export function applyGasLimits({ input, root, maxGasLimit, dryRun }: ApplyOptions): Outcome[] {
  const contents = new Map<string, Uint8Array>();
  const outcomes = [...readReport(input)].flatMap(([file, entries]): Outcome[] => {
    if (!FILLER.test(file)) return [{ name: file, status: "skipped", detail: "it is not a YAML or JSON filler" }];
    const path = resolve(root, file);
    const plan = planFile(path, file, entries, maxGasLimit);
    if (plan.bytes) contents.set(realpathSync(path), plan.bytes);
    return plan.outcomes;
  });
  if (!dryRun) replaceFiles(contents);
  return outcomes;
}
