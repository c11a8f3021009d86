import type { Fork } from "../../forks/index.js";
import { didYouMean, InputError } from "../../support/index.js";
import { type ExceptionName, parseExceptionName } from "../../types/index.js";
import type { ExpectedState } from "../spec/resolved.js";
import { readResult } from "./accounts.js";
import { type CodeContext, labelOf } from "./code-notation.js";
import type { Field } from "./field.js";
import { type ForkRange, parseForkRange } from "./networks.js";
import { quoted } from "./scalars.js";

/** A position in each of the transaction's three lists. */
export interface Indexes {
  readonly data: number;
  readonly gas: number;
  readonly value: number;
}

export interface ExpectSection {
  /** `file:line:column`. */
  readonly place: string;
  readonly post: ExpectedState;
  appliesTo(fork: Fork, indexes: Indexes): boolean;
  /** The reasons for which the transaction may be rejected; none if it must be valid. */
  exceptions(fork: Fork): ExceptionName[];
}

export function readNetworks(section: Field): ForkRange {
  const ranges = section
    .get("network")
    .items()
    .map((item) => item.read(parseForkRange));
  return (fork) => ranges.some((includes) => includes(fork));
}

/** The label of each item in the transaction's `data`. */
export function dataLabels(transaction: Field): (string | undefined)[] {
  const items = transaction.get("data").items();
  return items.map((item) => labelOf(item.optional("data") ?? item));
}

type Selection = (index: number) => boolean;

function parseSelection(text: string, labels: readonly (string | undefined)[]): Selection {
  if (text === "-1") return () => true;
  const label = /^:label\s+(\S+)$/.exec(text)?.[1];
  if (label !== undefined) {
    if (labels.includes(label)) return (index) => labels[index] === label;
    const known = labels.filter((name) => name !== undefined);
    throw new InputError(`no data item has the label "${label}".${didYouMean(label, known)}`);
  }
  const range = /^(\d+)(?:\s*-\s*(\d+))?$/.exec(text);
  if (!range)
    throw new InputError(`expected -1, an index, a range such as 2-5, or :label and a name; got ${quoted(text)}`);
  const [first, last] = [Number(range[1]), Number(range[2] ?? range[1])];
  if (first > last) throw new InputError(`the range ${text} is empty`);
  return (index) => index >= first && index <= last;
}

function readSelection(field: Field | undefined, labels: readonly (string | undefined)[] = []): Selection {
  const parts = field?.items().map((item) => item.read((text) => parseSelection(text.trim(), labels)));
  return (index) => parts?.some((includes) => includes(index)) ?? true;
}

function readExceptions(field: Field | undefined): ExpectSection["exceptions"] {
  const entries = (field?.values() ?? []).map((entry) => ({
    key: entry.key,
    includes: entry.key.read(parseForkRange),
    names: entry.read((text) => text.split("|").map((name) => parseExceptionName(name.trim(), "exception"))),
  }));
  return (fork) => {
    const [entry, overlapping] = entries.filter(({ includes }) => includes(fork));
    if (overlapping) throw overlapping.key.error(`${fork} is also in the range ${entry?.key.text}`);
    return entry?.names ?? [];
  };
}

export function readExpectSections(test: Field, context: CodeContext): ExpectSection[] {
  const labels = dataLabels(test.get("transaction"));
  const sections = test.get("expect").items();
  return sections.map((field) => {
    const hasFork = readNetworks(field);
    const indexes = field.optional("indexes");
    const hasData = readSelection(indexes?.optional("data"), labels);
    const hasGas = readSelection(indexes?.optional("gas"));
    const hasValue = readSelection(indexes?.optional("value"));
    return {
      place: field.place,
      post: readResult(field.get("result"), context),
      appliesTo: (fork, { data, gas, value }) => hasData(data) && hasGas(gas) && hasValue(value) && hasFork(fork),
      exceptions: readExceptions(field.optional("expectException")),
    };
  });
}
