import { type Fork, getFork } from "../../forks/index.js";
import { InputError } from "../../support/index.js";
import { quoted } from "./scalars.js";

export type ForkRange = (fork: Fork) => boolean;

const COMPARISONS = { ">=": "gte", "<=": "lte", ">": "gt", "<": "lt", "": "equals" } as const;

/** `Cancun`, `>=Cancun` and the like, or `ALL`. Several bounds in one string, as in `>=Berlin<Cancun`, all apply. */
export function parseForkRange(text: string): ForkRange {
  const compact = text.replace(/\s+/g, "");
  if (compact === "ALL") return () => true;
  const matches = [...compact.matchAll(/([<>]=?|^)([\w+]+)/g)];
  if (compact === "" || matches.map(([bound]) => bound).join("") !== compact) {
    throw new InputError(`expected a fork or a range such as >=Berlin<Cancun, got ${quoted(text)}`);
  }
  const bounds = matches.map(([, sign, name]) => ({
    compare: COMPARISONS[sign as keyof typeof COMPARISONS],
    other: getFork(name as string),
  }));
  return (fork) => bounds.every(({ compare, other }) => fork[compare](other));
}
