/** Gathers a run's failures by cause: one mistake in a test or a helper fails many cases alike. */
import { ascending } from "../../types/index.js";
import type { Failure } from "./messages.js";

/** The fault and its place, without the addresses and amounts in which cases differ. */
function causeOf({ message }: Failure): string {
  const lines = (message.split("\n\n")[0] ?? "").split("\n");
  const place = lines.find((line) => /^\s+at /.test(line));
  const fault = (lines[0] ?? "").replace(/ \(0x[\da-f]+\)/g, "").replace(/\b(0x[\da-f]*|\d+)\b/g, "#");
  return `${fault.replace(/^as a blockchain test: /, "")}\n${place ?? message}`;
}

export class FailureLog {
  readonly #byCause = new Map<string, { first: Failure; readonly ids: string[] }>();

  add(failure: Failure): void {
    const cause = causeOf(failure);
    const group = this.#byCause.get(cause) ?? { first: failure, ids: [] };
    this.#byCause.set(cause, group);
    group.ids.push(failure.id);
    if (failure.id < group.first.id) group.first = failure;
  }

  /** For each cause its first case and the ids of the others, in an order that does not depend on the workers. */
  take(): { first: Failure; others: string[] }[] {
    const groups = [...this.#byCause.values()].map(({ first, ids }) => ({ first, others: ids.sort().slice(1) }));
    this.#byCause.clear();
    return groups.sort((a, b) => ascending(a.first.id, b.first.id));
  }
}
