/** Gathers a run's warnings, so that what is printed does not depend on the order in which cases ran. */

import type { Warning } from "../../support/index.js";
import { ascending } from "../../types/index.js";

export interface PlacedWarning extends Omit<Warning, "test"> {
  /** Of a test or a file. */
  readonly id: string;
  /** The case that warned, if one did. */
  readonly title?: string;
}

/** Old fillers are many and share their faults, so together they count as one test. */
export const FILLERS_ID = "static fillers";

interface Entry {
  /** That of the first case by title. */
  example: PlacedWarning;
  readonly titles: Set<string>;
}

const rankOf = ({ title = "", detail = "" }: PlacedWarning) => `${title}\n${detail}`;

function textOf({ example: { id, cause, title, detail }, titles: { size } }: Entry): string {
  const where = [title && (size > 1 ? `in ${size} cases, such as ${title}` : `in ${title}`), detail].filter(Boolean);
  return `${id}: ${cause}${where.length > 0 ? `\n  ${where.join(": ")}` : ""}`;
}

export class WarningLog {
  readonly #entries = new Map<string, Entry>();

  /** One for each test and cause. */
  get count(): number {
    return this.#entries.size;
  }

  add(warning: PlacedWarning): void {
    const key = `${warning.id}\n${warning.cause}`;
    const entry = this.#entries.get(key) ?? { example: warning, titles: new Set() };
    this.#entries.set(key, entry);
    if (warning.title !== undefined) entry.titles.add(warning.title);
    if (rankOf(warning) < rankOf(entry.example)) entry.example = warning;
  }

  texts(): string[] {
    return [...this.#entries].sort(([a], [b]) => ascending(a, b)).map(([, entry]) => textOf(entry));
  }
}
