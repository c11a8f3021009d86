import { badValue, InputError, parseBoolean, parseList, parseString } from "../../support/index.js";
import { type ChecklistItem, parseChecklistItem } from "../checklist/items.js";
import { checkSpec, ifGiven, keysOf } from "../spec/values.js";
import type { ChecklistClaim, Marks } from "../test-case.js";

/** What can be said about a whole test or about one of its cases. */
export interface MarksSpec {
  /** Why it is not run. */
  readonly skip?: string;
  /** Why it is expected to fail. It then fails if it passes. */
  readonly xfail?: string;
  readonly slow?: boolean;
  /** Free names for `-m`. */
  readonly tags?: readonly string[];
  /** Allows a pre-state that no live chain could be given. */
  readonly preAllocMutable?: boolean;
  readonly stateTestOnly?: boolean;
  readonly blockchainTestOnly?: boolean;
  readonly blockchainTestEngineOnly?: boolean;
  /** Writes `blockchain_test_sync` too. */
  readonly verifySync?: boolean;
  /** The checklist items that it covers: for the EIP of its test, unless another is named. */
  readonly checklist?: readonly (ChecklistItem | { readonly item: ChecklistItem; readonly eip?: number })[];
  /** Marks that apply under `fill` only. */
  readonly fill?: MarksSpec;
  /** Marks that apply under `evmfill execute` only. */
  readonly execute?: MarksSpec;
}

/** The tag that each switch gives, under EEST's name. */
export const SWITCH_TAGS = {
  slow: "slow",
  preAllocMutable: "pre_alloc_mutable",
  stateTestOnly: "state_test_only",
  blockchainTestOnly: "blockchain_test_only",
  blockchainTestEngineOnly: "blockchain_test_engine_only",
  verifySync: "verify_sync",
} as const;

const SWITCHES = Object.keys(SWITCH_TAGS) as (keyof typeof SWITCH_TAGS)[];

const KEYS = keysOf<MarksSpec>({
  skip: true,
  xfail: true,
  slow: true,
  tags: true,
  preAllocMutable: true,
  stateTestOnly: true,
  blockchainTestOnly: true,
  blockchainTestEngineOnly: true,
  verifySync: true,
  checklist: true,
  fill: true,
  execute: true,
});

function parseReason(value: unknown, field: string): string {
  if (typeof value !== "string" || value === "") throw badValue(field, "a reason", value);
  return value;
}

function parseTag(value: unknown, field: string): string {
  const tag = parseString(value, field);
  if (!/^[\w.-]+$/.test(tag) || ["and", "or", "not"].includes(tag)) {
    throw new InputError(`${field}: -m could not select "${tag}"; use letters, digits, "_", "." and "-"`);
  }
  return tag;
}

function checkClaim(value: unknown, field: string): void {
  const claim = typeof value === "object" && value !== null ? (value as ChecklistClaim) : { item: value };
  checkSpec(claim, ["item", "eip"], field);
  parseChecklistItem(claim.item, field);
  if ("eip" in claim && claim.eip !== undefined && !Number.isSafeInteger(claim.eip)) {
    throw badValue(`${field}.eip`, "an EIP's number", claim.eip);
  }
}

export function checkMarks(value: unknown, field: string): MarksSpec {
  checkSpec(value, KEYS, field);
  const marks = value as MarksSpec;
  for (const name of ["skip", "xfail"] as const) ifGiven(marks[name], `${field}.${name}`, parseReason);
  for (const name of SWITCHES) ifGiven(marks[name], `${field}.${name}`, parseBoolean);
  for (const name of ["fill", "execute"] as const) ifGiven(marks[name], `${field}.${name}`, checkMarks);
  parseList(marks.tags ?? [], `${field}.tags`, parseTag);
  parseList(marks.checklist ?? [], `${field}.checklist`, checkClaim);
  return marks;
}

export function mergeMarks(specs: readonly MarksSpec[], command: "fill" | "execute"): Marks {
  const tags = new Set<string>();
  const checklist: ChecklistClaim[] = [];
  let skip: string | undefined;
  let xfail: string | undefined;
  const add = (spec: MarksSpec | undefined): void => {
    if (!spec) return;
    skip ??= spec.skip;
    xfail ??= spec.xfail;
    for (const name of SWITCHES) if (spec[name]) tags.add(SWITCH_TAGS[name]);
    for (const tag of spec.tags ?? []) tags.add(tag);
    for (const claim of spec.checklist ?? []) checklist.push(typeof claim === "string" ? { item: claim } : claim);
    add(spec[command]);
  };
  specs.forEach(add);
  if (skip) tags.add("skip");
  if (xfail) tags.add("xfail");
  return { tags: [...tags], skip, xfail, ...(checklist.length > 0 && { checklist }) };
}
