/** Checks the fields of Sway's `storage` block, and the expressions that reach them. */

import { didYouMean } from "../../../support/index.js";
import { bytesToBigInt, sha256 } from "../../../types/index.js";
import type { Expr, ExprOf, StorageItem } from "../syntax/ast.js";
import { fail, nth, type Span } from "../syntax/source.js";
import type { BodyChecker } from "./body-checker.js";
import { checkIndex } from "./expressions.js";
import { aliased, type Node, rootOf } from "./ir.js";
import type { Program } from "./program.js";
import { requireStorageAccess } from "./purity.js";
import { applied, B256, isBuiltin, type Type, U256, UNIT, unify } from "./types.js";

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

function libraryCall({ program }: BodyChecker, name: string, args: Node[], type: Type, span: Span): Node {
  return {
    kind: "call",
    callee: program.libraryFunction(name),
    typeArgs: args.map((arg) => arg.type),
    args,
    type,
    span,
  };
}

/** A place as the innermost entry of a map that holds it, which `find` finds once, and the way from there. */
function withinEntry(place: Node): { find: Node; entry: Node; place: Node } | undefined {
  if (place.kind !== "field" && place.kind !== "index") return undefined;
  if (isBuiltin(place.base.type, "StorageMap")) {
    const [find, entry] = aliased(place);
    return { find, entry, place: entry };
  }
  const outer = withinEntry(place.base);
  return outer && { ...outer, place: { ...place, base: outer.place } };
}

function checkTryRead(checker: BodyChecker, place: Node, span: Span): Node {
  const option = checker.program.modules.shared?.items.find(({ name }) => name === "Option");
  if (option?.kind !== "enum") throw new Error("Compiler fault: the library lacks Option");
  const type = applied(option, [place.type]);
  const inner = withinEntry(place);
  // A field is always set, since the constructor gives it a value.
  if (!inner) return libraryCall(checker, "read_field", [place], type, span);
  const tail = libraryCall(checker, "read_entry", [inner.entry, inner.place], type, span);
  if (!checker.defaultsToZero.has(span)) checker.program.probesEntries = true;
  return { kind: "block", statements: [inner.find], tail, type, span };
}

/** Notes a call `x.unwrap_or(0)`. If `x` is a `try_read`, a zero and an unset entry give the same result. */
export function noteDefault(checker: BodyChecker, { receiver, method, args }: ExprOf<"method">): void {
  const isZero = (value?: Expr) => (value?.kind === "number" || value?.kind === "bool") && !value.value;
  if (method.name === "unwrap_or" && isZero(args[0]?.value)) checker.defaultsToZero.add(receiver.span);
}

/** With no value, it unsets the place. Arguments run from left to right, so the place is found first. */
function write(checker: BodyChecker, target: Node, value: Node | undefined, span: Span): Node {
  checker.requireMutable(target);
  const inner = withinEntry(target);
  const [find, place] = aliased(inner?.place ?? target);
  const assign: Node = {
    kind: "assign",
    target: place,
    value: value ?? { kind: "zero", type: place.type, span },
    type: UNIT,
    span,
  };
  if (!inner) return { kind: "block", statements: [find, assign], type: UNIT, span };
  const note = libraryCall(checker, value ? "note_written" : "note_removed", [inner.entry], UNIT, span);
  return { kind: "block", statements: [inner.find, find, assign, note], type: UNIT, span };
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
    Object.entries(isMap ? { get: 1, insert: 2, remove: 1 } : isStored ? { read: 0, try_read: 0, write: 1 } : {}),
  );
  const count = counts.get(method.name);
  if (count === undefined) return undefined;
  if (args.length !== count) fail(span, `\`${method.name}\` takes ${count} arguments, not ${args.length}`);
  const target = isMap ? checkIndex(checker, receiver, nth(args, 0).value, span) : receiver;
  if (method.name === "get") return target;
  if (method.name === "read") return { kind: "block", statements: [], tail: target, type: target.type, span };
  if (method.name === "try_read") return checkTryRead(checker, target, span);
  const value = method.name === "remove" ? undefined : checker.expect(nth(args, -1).value, target.type);
  return write(checker, target, value, span);
}
