/** Types, and the unification that infers them. */
import type { ContractItem, EnumItem, StructItem, TraitItem } from "../syntax/ast.js";
import { fail, nth, type Span } from "../syntax/source.js";

/** A type that fits one word. */
interface Scalar {
  readonly kind: "scalar";
  readonly name: string;
  readonly abi: string;
  readonly bits: number;
  readonly signed: boolean;
  readonly isInteger: boolean;
  /** Of Sway's `ContractCaller`: the ABI that it calls. */
  readonly calls?: TraitItem;
}

interface Builtin {
  readonly kind: "builtin";
  readonly name: "tuple" | "array" | "String" | "str" | "StorageMap" | "never" | "mut";
}

type Head = Scalar | Builtin | StructItem | EnumItem | ContractItem;

/** A generic parameter, which monomorphisation replaces. */
export interface Param {
  readonly kind: "param";
  readonly name: string;
  readonly isConst: boolean;
  readonly bits?: number;
  readonly isInteger: boolean;
}

/** A type still to be inferred: of an integer literal, the capacity of a string literal, or anything. */
export interface Variable {
  readonly kind: "variable";
  readonly isInteger?: boolean;
  readonly leastLength?: bigint;
  bound?: Type;
}

export type Type =
  | { readonly kind: "applied"; readonly head: Head; readonly args: readonly Type[] }
  | { readonly kind: "length"; readonly value: bigint }
  | Param
  | Variable;

export type Substitution = ReadonlyMap<Param, Type>;

const MAX_TYPE_PARTS = 500;

export function applied(head: Head, args: readonly Type[] = []): Type {
  return { kind: "applied", head, args };
}

export function builtin(name: Builtin["name"], ...args: Type[]): Type {
  return applied({ kind: "builtin", name }, args);
}

export function length(value: number | bigint): Type {
  return { kind: "length", value: BigInt(value) };
}

function scalar(name: string, abi: string, bits: number): Type {
  return applied({ kind: "scalar", name, abi, bits, signed: abi.startsWith("int"), isInteger: abi.includes("int") });
}

export const UNIT = builtin("tuple");
export const NEVER = builtin("never");
export const BOOL = scalar("bool", "bool", 1);
export const ADDRESS = scalar("Address", "address", 160);
export const CONTRACT_ID = scalar("ContractId", "address", 160);
export const B256 = scalar("b256", "bytes32", 256);

export function integer(bits: number, signed = false): Type {
  return scalar(`${signed ? "i" : "u"}${bits}`, `${signed ? "int" : "uint"}${bits}`, bits);
}

export const U256 = integer(256);

/** In place of a map's root: its place in storage decides. No program can write this length. */
export const INFERRED_ROOT = 2n ** 256n;

export function isInferredRoot(type: Type): boolean {
  const known = resolve(type);
  return (known.kind === "length" ? known.value : known.kind === "variable" && known.leastLength) === INFERRED_ROOT;
}

export function contractCaller(calls: TraitItem): Type {
  const name = `ContractCaller<${calls.name}>`;
  return applied({ kind: "scalar", name, abi: "bytes32", bits: 256, signed: false, isInteger: false, calls });
}

/** Whether nothing at all is known of a type. */
export function isOpen(type: Type): boolean {
  const known = resolve(type);
  return known.kind === "variable" && !known.isInteger;
}

export function resolve(type: Type): Type {
  let current = type;
  while (current.kind === "variable" && current.bound) current = current.bound;
  return current;
}

export function headOf(type: Type): Head | undefined {
  const known = resolve(type);
  return known.kind === "applied" ? known.head : undefined;
}

export function argsOf(type: Type): readonly Type[] {
  const known = resolve(type);
  return known.kind === "applied" ? known.args : [];
}

export function isBuiltin(type: Type, ...names: Builtin["name"][]): boolean {
  const head = headOf(type);
  return head?.kind === "builtin" && names.includes(head.name);
}

export function scalarOf(type: Type): Scalar | undefined {
  const head = headOf(type);
  return head?.kind === "scalar" ? head : undefined;
}

export function isScalar(type: Type, ...scalars: Type[]): boolean {
  return scalars.some((other) => scalarOf(type)?.name === show(other));
}

export function isInteger(type: Type): boolean {
  const known = resolve(type);
  return (known.kind === "param" || known.kind === "variable" ? known : scalarOf(known))?.isInteger ?? false;
}

export function rangeOf({ bits, signed }: Pick<Scalar, "bits" | "signed">): [least: bigint, most: bigint] {
  const count = 1n << BigInt(bits);
  return signed ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n];
}

export function contains(type: Type, test: (part: Type) => boolean): boolean {
  return test(resolve(type)) || argsOf(type).some((arg) => contains(arg, test));
}

/** Types can double in size with each line of a program, so every new one is measured. */
export function requireSmall(type: Type, span: Span): Type {
  let parts = 0;
  if (contains(type, () => ++parts > MAX_TYPE_PARTS)) fail(span, `this type has more than ${MAX_TYPE_PARTS} parts`);
  return type;
}

export function substitution(params: readonly Param[], args: readonly Type[]): Substitution {
  return new Map(params.map((param, index) => [param, nth(args, index)]));
}

export function substitute(type: Type, types: Substitution): Type {
  const known = resolve(type);
  if (known.kind === "param") return types.get(known) ?? known;
  if (known.kind !== "applied" || known.args.length === 0) return known;
  return applied(
    known.head,
    known.args.map((arg) => substitute(arg, types)),
  );
}

/** The variables bound during the current `attempt`. */
let trail: Variable[] | undefined;

/** Runs `test`, and keeps what it inferred only if it succeeds and `keep` is set. */
export function attempt(test: () => boolean, keep: boolean): boolean {
  const outer = trail;
  const bound: Variable[] = [];
  trail = bound;
  try {
    const succeeded = test();
    if (succeeded && keep) outer?.push(...bound);
    else for (const variable of bound) variable.bound = undefined;
    return succeeded;
  } finally {
    trail = outer;
  }
}

/** Runs `action` so that no enclosing `attempt` undoes what it infers. */
export function permanently<T>(action: () => T): T {
  const outer = trail;
  trail = undefined;
  try {
    return action();
  } finally {
    trail = outer;
  }
}

function bind(variable: Type, type: Type): boolean {
  if (variable.kind !== "variable" || contains(type, (part) => part === variable)) return false;
  if (variable.isInteger && !isInteger(type)) return false;
  if (type.kind === "variable" && (type.leastLength ?? -1n) < (variable.leastLength ?? -1n)) return false;
  variable.bound = type;
  trail?.push(variable);
  return true;
}

function sameHead(a: Head, b: Head): boolean {
  return a === b || (a.kind === b.kind && (a.kind === "scalar" || a.kind === "builtin") && a.name === b.name);
}

export function unify(left: Type, right: Type): boolean {
  const [a, b] = [resolve(left), resolve(right)];
  if (a === b || bind(b, a) || bind(a, b)) return true;
  if (a.kind === "length" && b.kind === "length") return a.value === b.value;
  return a.kind === "applied" && b.kind === "applied" && sameHead(a.head, b.head) && unifyAll(a.args, b.args);
}

export function unifyAll(left: readonly Type[], right: readonly Type[]): boolean {
  return left.length === right.length && left.every((type, index) => unify(type, nth(right, index)));
}

export function show(type: Type): string {
  const known = resolve(type);
  if (isInferredRoot(known)) return "_";
  if (known.kind === "length") return String(known.value);
  if (known.kind === "param") return known.name;
  if (known.kind === "variable") return known.isInteger ? "{integer}" : String(known.leastLength ?? "_");
  const args = known.args.filter((arg) => !isInferredRoot(arg)).map(show);
  if (isBuiltin(known, "mut")) return `mut ${args}`;
  if (isBuiltin(known, "tuple")) return `(${args.join(", ")}${args.length === 1 ? "," : ""})`;
  if (isBuiltin(known, "array")) return `[${args.join("; ")}]`;
  if (isBuiltin(known, "str")) return `str[${args}]`;
  if (isBuiltin(known, "never")) return "!";
  return args.length === 0 ? known.head.name : `${known.head.name}<${args.join(", ")}>`;
}

/** Tells apart types of one name from different modules, which `show` does not. */
export function typeKey(type: Type): string {
  const head = headOf(type);
  if (!head) return show(type);
  const origin = "span" in head ? `@${head.span.source.file}:${head.span.start}` : "";
  return `${head.name}${origin}<${argsOf(type).map(typeKey)}>`;
}
