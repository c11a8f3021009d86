import { dataLabels, type Indexes } from "./expect-sections.js";
import type { Field } from "./field.js";

const MAX_CASES = 100_000;

interface MatrixCase extends Indexes {
  /** The label or `d<i>`, then `g<i>` and `v<i>`. A list of one item adds nothing. */
  readonly id: string;
}

function dataIds(labels: readonly (string | undefined)[]): string[] {
  const uses = new Map<string | undefined, number>();
  for (const label of labels) uses.set(label, (uses.get(label) ?? 0) + 1);
  return labels.map((label, index) => {
    if (label === undefined) return labels.length > 1 ? `d${index}` : "";
    // Items may share a label, and a label may look like the id of an item that has none.
    return uses.get(label) === 1 && !/(^|-)d\d+$/.test(label) ? label : `${label}-d${index}`;
  });
}

/** Every combination of the transaction's `data`, `gasLimit` and `value`. */
export function caseMatrix(transaction: Field): MatrixCase[] {
  const numbered = (key: string, letter: string) => {
    const items = transaction.get(key).items();
    return items.map((_, index) => (items.length > 1 ? `${letter}${index}` : ""));
  };
  const [ds, gs, vs] = [dataIds(dataLabels(transaction)), numbered("gasLimit", "g"), numbered("value", "v")];
  const count = ds.length * gs.length * vs.length;
  if (count > MAX_CASES) throw transaction.key.error(`${count} combinations are past the limit of ${MAX_CASES}`);
  return ds.flatMap((d, data) =>
    gs.flatMap((g, gas) => vs.map((v, value) => ({ data, gas, value, id: [d, g, v].filter(Boolean).join("-") }))),
  );
}
