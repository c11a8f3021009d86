/** Sway's `#[storage(read, write)]` attributes, which say what a function may do to storage. */
import { attribute, type FunctionItem } from "../syntax/ast.js";
import { fail, type Span } from "../syntax/source.js";

/** What a body belongs to. */
export type Owner = FunctionItem | "constant" | "handler";

/** In rising order: as in Sway, a function that may write may read too. */
const ACCESSES = ["none", "read", "write"] as const;
type Access = (typeof ACCESSES)[number];

export function purityOf(item: FunctionItem): Access {
  const storage = attribute(item, "storage");
  if (!storage) return "none";
  const names = storage.args.map(({ name }) => name);
  if (names.length === 0 || names.some((name) => name !== "read" && name !== "write")) {
    fail(storage.span, "write `#[storage(read)]`, `#[storage(write)]` or `#[storage(read, write)]`");
  }
  return names.includes("write") ? "write" : "read";
}

export function requireStorageAccess(owner: Owner, access: Access, span: Span, actor = "this"): void {
  if (ACCESSES.indexOf(access) <= ACCESSES.indexOf(typeof owner === "string" ? "none" : purityOf(owner))) return;
  const needed = `\`#[storage(${access === "write" ? "read, write" : "read"})]\``;
  fail(
    span,
    `${actor} ${access}s storage, ${typeof owner === "string" ? "which a constant cannot" : `so \`${owner.name}\` needs ${needed}`}`,
  );
}

export function requirePurity(owner: Owner, callee: FunctionItem, span: Span): void {
  requireStorageAccess(owner, purityOf(callee), span, `\`${callee.name}\``);
}
