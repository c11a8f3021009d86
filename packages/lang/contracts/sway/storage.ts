/** Sway's `storage` block, and the `#[storage(read, write)]` attributes that guard it. */

import { didYouMean } from "../../../support/index.js";
import { bytesToBigInt, sha256 } from "../../../types/index.js";
import { evaluate } from "../backend/evaluate.js";
import type { BodyChecker } from "../check/body-checker.js";
import { checkIndex } from "../check/expressions.js";
import { type Node, rootOf, update } from "../check/ir.js";
import type { Program } from "../check/program.js";
import { B256, isBuiltin, type Type, U256, UNIT, unify } from "../check/types.js";
import { attribute, type ExprOf, type FunctionItem, type StorageItem } from "../syntax/ast.js";
import { fail, nth, type Span } from "../syntax/source.js";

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

export function requireStorageAccess({ owner }: BodyChecker, access: Access, span: Span, actor = "this"): void {
  if (ACCESSES.indexOf(access) <= ACCESSES.indexOf(typeof owner === "string" ? "none" : purityOf(owner))) return;
  const needed = `\`#[storage(${access === "write" ? "read, write" : "read"})]\``;
  fail(
    span,
    `${actor} ${access}s storage, ${typeof owner === "string" ? "which a constant cannot" : `so \`${owner.name}\` needs ${needed}`}`,
  );
}

export function requirePurity(checker: BodyChecker, callee: FunctionItem, span: Span): void {
  requireStorageAccess(checker, purityOf(callee), span, `\`${callee.name}\``);
}

/** The slot after `in`, or else the one that Sway derives from the field's path. */
export function storageField(program: Program, item: StorageItem): { slot: bigint; type: Type } {
  const scope = program.moduleScope(item);
  const type = program.type(item.type, scope);
  if (!item.slot) return { slot: bytesToBigInt(sha256(`\0${item.name}`)), type };
  const body = program.constantBody(
    item.slot,
    scope,
    item.slot.kind === "number" && !item.slot.suffix ? U256 : undefined,
  );
  if (!unify(body.returns, B256) && !unify(body.returns, U256)) fail(item.slot.span, "a slot is a `b256` or a `u256`");
  return { slot: nth(evaluate(program, body), 0), type };
}

export function checkStorageField(checker: BodyChecker, { name, span }: ExprOf<"storage">): Node {
  requireStorageAccess(checker, "read", span);
  const fields = checker.scope.module.items.filter((item) => item.kind === "storage");
  const item = fields.find((field) => field.name === name);
  if (!item)
    fail(
      span,
      `this file declares no \`${name}\`.${didYouMean(
        name,
        fields.map((field) => field.name),
      )}`,
    );
  return { kind: "storage", ...storageField(checker.program, item), span };
}

/** The methods of maps and storage keys. They yield places, so `map.get(a).insert(b, c)` changes storage. */
export function checkStorageMethod(
  checker: BodyChecker,
  receiver: Node,
  { method, args, span }: ExprOf<"method">,
): Node | undefined {
  const isMap = isBuiltin(receiver.type, "StorageMap");
  const isStored = rootOf(receiver).kind === "storage";
  const counts = new Map(
    Object.entries(isMap ? { get: 1, insert: 2, remove: 1 } : isStored ? { read: 0, write: 1 } : {}),
  );
  const count = counts.get(method.name);
  if (count === undefined) return undefined;
  if (args.length !== count) fail(span, `\`${method.name}\` takes ${count} arguments, not ${args.length}`);
  const target = isMap ? checkIndex(checker, receiver, nth(args, 0).value, span) : receiver;
  if (method.name === "get") return target;
  if (method.name === "read") return { kind: "block", statements: [], tail: target, type: target.type, span };
  checker.requireMutable(target);
  const value: Node =
    method.name === "remove"
      ? { kind: "zero", type: target.type, span }
      : checker.expect(nth(args, -1).value, target.type);
  // Arguments run from left to right, so the entry is found before the value is computed.
  return { kind: "block", statements: update(target, span, () => value), type: UNIT, span };
}
