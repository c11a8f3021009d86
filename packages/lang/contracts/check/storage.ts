/** Checks the fields of Sway's `storage` block, and the expressions that reach them. */

import { didYouMean } from "../../../support/index.js";
import { bytesToBigInt, sha256 } from "../../../types/index.js";
import type { ExprOf, StorageItem } from "../syntax/ast.js";
import { fail, nth } from "../syntax/source.js";
import type { BodyChecker } from "./body-checker.js";
import { checkIndex } from "./expressions.js";
import { type Node, rootOf, update } from "./ir.js";
import type { Program } from "./program.js";
import { requireStorageAccess } from "./purity.js";
import { B256, isBuiltin, type Type, U256, UNIT, unify } from "./types.js";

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
  return { slot: nth(program.evaluate(body), 0), type };
}

export function checkStorageField(checker: BodyChecker, { name, span }: ExprOf<"storage">): Node {
  requireStorageAccess(checker.owner, "read", span);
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
