/** The typed IR: names resolved, sugar gone, effects passed as arguments. Types may still hold generic parameters. */

import type { LogPanicValues } from "../panic-logging.js";
import type { ConstItem, FunctionItem, Operator } from "../syntax/ast.js";
import type { Span } from "../syntax/source.js";
import { ADDRESS, isScalar, type Type, UNIT } from "./types.js";

export interface Local {
  readonly name: string;
  readonly type: Type;
  readonly mutable: boolean;
  /** Names a place that belongs to another: an effect or a borrow. */
  readonly isReference?: boolean;
  readonly isEffect?: boolean;
  /** Of a local `const`: its value. */
  readonly constant?: Node;
  /** Bound by a pattern over a `mut` borrow. Fe would write through it, and here it is a copy. */
  readonly isPartOfBorrow?: boolean;
  /** Of an effect that a `with` provides: that `with`, and the variable given to it. */
  readonly given?: { by: Span; name?: string };
}

export type Pattern =
  | { kind: "any"; local?: Local }
  | { kind: "equals"; value: Node }
  | { kind: "or"; options: readonly Pattern[] }
  | { kind: "parts"; variant?: number; parts: readonly Pattern[] };

export type WordOperator = Exclude<Operator, "&&" | "||" | "**">;

type NodeData =
  | { kind: "literal"; value: bigint }
  | { kind: "string"; bytes: Uint8Array }
  /** A const generic parameter, used as a value. */
  | { kind: "length"; of: Type }
  | { kind: "constant"; item: ConstItem }
  | { kind: "local"; local: Local }
  | { kind: "storage"; slot: bigint }
  /** A value of the type `mut T`, which refers to a place. */
  | { kind: "reference"; place: Node }
  /** The place that a `mut T` refers to. */
  | { kind: "referent"; reference: Node }
  | { kind: "field"; base: Node; index: number }
  /** An element of an array, or an entry of a map. */
  | { kind: "index"; base: Node; index: Node }
  /** A tuple, array, struct or variant. The parts are in the order of evaluation. */
  | { kind: "aggregate"; variant?: number; parts: readonly { index: number; value: Node }[] }
  | { kind: "repeat"; item: Node }
  | { kind: "zero" }
  | { kind: "not"; operand: Node }
  | { kind: "binary"; operator: WordOperator; left: Node; right: Node; wraps?: boolean }
  /** The same word as another type. With `checked`, it reverts unless the value fits. */
  | { kind: "cast"; operand: Node; checked?: boolean }
  | { kind: "call"; callee: FunctionItem; typeArgs: readonly Type[]; args: readonly Node[] }
  | { kind: "block"; statements: readonly Node[]; tail?: Node }
  | { kind: "let"; pattern: Pattern; value: Node }
  /** Makes `local` a name for a place, which is found once. */
  | { kind: "alias"; local: Local; place: Node }
  | { kind: "assign"; target: Node; value: Node }
  | { kind: "if"; condition: Node; whenTrue: Node; whenFalse?: Node }
  | { kind: "match"; subject: Node; arms: readonly { pattern: Pattern; body: Node }[] }
  | { kind: "while"; condition: Node; body: Node }
  | { kind: "for"; pattern: Pattern; from: Node; until?: Node; body: Node }
  | { kind: "return"; value: Node }
  | { kind: "break" | "continue" }
  | { kind: "assert"; condition: Node; message?: Node }
  | { kind: "panic"; value: Node; logging?: LogPanicValues | "never_if_only_non_unit" };

export type Node = NodeData & { readonly type: Type; readonly span: Span };
export type NodeOf<Kind extends Node["kind"]> = Node & { kind: Kind };

export interface Body {
  readonly params: readonly Local[];
  readonly returns: Type;
  readonly node: Node;
}

/** A way into a contract: its constructor, its fallback, or a function with a selector. */
export interface Entry {
  readonly body: Body;
  readonly isPayable: boolean;
  readonly span: Span;
}

export interface ExternalFunction extends Entry {
  readonly name: string;
  readonly selector: bigint;
}

export interface Contract {
  readonly name: string;
  readonly span: Span;
  readonly storage: readonly { name: string; slot: bigint; type: Type; span: Span }[];
  readonly init: Entry;
  readonly functions: readonly ExternalFunction[];
  readonly fallback?: Entry;
}

/** The variable or storage field that a place is part of. For any other value, that value. */
export function rootOf(node: Node): Node {
  return node.kind === "field" || node.kind === "index" ? rootOf(node.base) : node;
}

/** For Fe's `address.inner`, which is a cast, the address. */
export function addressOf(node: Node): Node | undefined {
  return node.kind === "cast" && isScalar(node.operand.type, ADDRESS) ? node.operand : undefined;
}

export function localNode(local: Local, span: Span): Node {
  return { kind: "local", local, type: local.type, span };
}

export function inOrder(values: readonly Node[]): NodeOf<"aggregate">["parts"] {
  return values.map((value, index) => ({ index, value }));
}

/** A statement that finds a place once, and a node that names it from then on. */
export function aliased(place: Node): [statement: Node, name: Node] {
  const { type, span } = place;
  const local: Local = { name: "", type, mutable: true, isReference: true };
  return [{ kind: "alias", local, place, type: UNIT, span }, localNode(local, span)];
}
