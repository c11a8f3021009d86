/** The syntax tree that both parsers build. */
import { fail, type Span } from "./source.js";

export interface Named {
  readonly name: string;
  readonly span: Span;
}

export interface Segment extends Named {
  readonly args: readonly TypeNode[];
}

export type Path = readonly Segment[];

export type TypeNode = { readonly span: Span } & (
  | { kind: "path"; path: Path }
  | { kind: "builtin"; name: "tuple" | "array" | "str" | "never" | "mut"; args: readonly TypeNode[] }
  | { kind: "constant"; value: Expr }
);

export type PatternNode = { readonly span: Span } & (
  | { kind: "binding"; name: string; mutable: boolean }
  | { kind: "literal"; value: Expr }
  | { kind: "or"; options: readonly PatternNode[] }
  /** A tuple when it has no path. Fields in parentheses are named by position. */
  | { kind: "record"; path?: Path; fields: readonly FieldPattern[]; hasRest: boolean }
);

export interface FieldPattern extends Named {
  readonly pattern: PatternNode;
}

export interface FieldValue extends Named {
  readonly value: Expr;
}

export interface Argument {
  readonly label?: Named;
  readonly value: Expr;
}

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "**" | "&" | "|" | "^" | "<<" | ">>";
export type Operator = ArithmeticOperator | "==" | "!=" | "<" | "<=" | ">" | ">=" | "&&" | "||";

export type Expr = { readonly span: Span } & (
  | { kind: "number"; value: bigint; suffix?: string }
  | { kind: "bool"; value: boolean }
  | { kind: "string"; value: string }
  | { kind: "path"; path: Path }
  | { kind: "storage"; name: string }
  | { kind: "unary"; operator: "-" | "!" | "~"; operand: Expr; wraps: boolean }
  /** With `wraps`, under Fe's `#[arithmetic(unchecked)]`. */
  | { kind: "binary"; operator: Operator; left: Expr; right: Expr; wraps: boolean }
  /** Fe's `mut place` and `ref place`. */
  | { kind: "borrow"; mutable: boolean; place: Expr }
  /** Sway's `abi(Name, address)`. */
  | { kind: "caller"; abi: Path; address: Expr }
  | { kind: "cast"; operand: Expr; type: TypeNode }
  | { kind: "call"; path: Path; args: readonly Argument[] }
  /** `options` are those of a Sway call to another contract, such as `{ gas: 1000 }`. */
  | { kind: "method"; receiver: Expr; method: Segment; args: readonly Argument[]; options?: readonly FieldValue[] }
  | { kind: "field"; base: Expr; field: Named }
  | { kind: "index"; base: Expr; index: Expr }
  | { kind: "tuple" | "array"; items: readonly Expr[] }
  | { kind: "repeat"; item: Expr; length: TypeNode }
  | { kind: "record"; path: Path; fields: readonly FieldValue[] }
  | { kind: "block"; statements: readonly Expr[]; tail?: Expr }
  | { kind: "let"; pattern: PatternNode; type?: TypeNode; value: Expr; isConst: boolean }
  | { kind: "assign"; operator?: ArithmeticOperator; target: Expr; value: Expr; wraps: boolean }
  | { kind: "if"; condition: Expr; whenTrue: Expr; whenFalse?: Expr }
  | { kind: "match"; subject: Expr; arms: readonly { pattern: PatternNode; body: Expr }[] }
  | { kind: "while"; condition: Expr; body: Expr }
  /** Over the array `from`, or over the integers from `from` up to `until`. */
  | { kind: "for"; pattern: PatternNode; from: Expr; until?: Expr; body: Expr }
  | { kind: "with"; type?: TypeNode; provider: Expr; body: Expr }
  | { kind: "return"; value?: Expr }
  | { kind: "break" | "continue" }
  | { kind: "assert"; condition: Expr; message?: Expr }
  | { kind: "panic"; value: Expr }
);

export type ExprOf<Kind extends Expr["kind"]> = Expr & { kind: Kind };

/** `#[name]`, `#[name = value]` or `#[name(arg, arg = value)]`. */
export interface Attribute extends Named {
  readonly value?: Expr;
  readonly args: readonly Attribute[];
}

export interface Declared extends Named {
  readonly isPublic: boolean;
  readonly attributes: readonly Attribute[];
}

export interface Generic extends Named {
  readonly isConst: boolean;
  /** The width of a constant's type. */
  readonly bits?: number;
  /** Fe's `const ROOT: u256 = _`: if it is left out, the place in storage decides it. */
  readonly isRoot?: boolean;
}

export interface Generics {
  readonly params: readonly Generic[];
  readonly bounds: readonly { subject: Named; trait: Path }[];
}

export interface Field extends Declared {
  readonly type: TypeNode;
}

export interface Parameter extends Named {
  /** What a call must write before the argument. */
  readonly label?: string;
  readonly type: TypeNode;
  /** `copy` is a mutable copy, and `borrow` a mutable reference to the caller's value. */
  readonly mode: "view" | "copy" | "borrow";
}

export interface Effect extends Named {
  readonly mutable: boolean;
  readonly type?: TypeNode;
}

export interface FunctionItem extends Declared {
  readonly kind: "function";
  readonly generics: Generics;
  readonly params: readonly Parameter[];
  readonly returns?: TypeNode;
  readonly effects: readonly Effect[];
  readonly isConst: boolean;
  readonly body?: Expr;
}

export interface StructItem extends Declared {
  readonly kind: "struct";
  readonly generics: Generics;
  readonly fields: readonly Field[];
  /** Set on the variants of a Fe `msg`. */
  readonly message?: { returns?: TypeNode };
}

export interface Variant extends Declared {
  readonly fields: readonly Field[];
}

export interface EnumItem extends Declared {
  readonly kind: "enum";
  readonly generics: Generics;
  readonly variants: readonly Variant[];
}

export interface TraitItem extends Declared {
  /** A Sway `abi` is a trait that only `Contract` implements. */
  readonly kind: "trait" | "abi";
  readonly generics: Generics;
  readonly methods: readonly FunctionItem[];
}

export interface ImplItem extends Declared {
  readonly kind: "impl" | "contractImpl";
  readonly generics: Generics;
  readonly trait?: Path;
  readonly target: TypeNode;
  readonly methods: readonly FunctionItem[];
}

export interface ConstItem extends Declared {
  readonly kind: "const";
  readonly type?: TypeNode;
  readonly value: Expr;
}

interface AliasItem extends Declared {
  readonly kind: "alias";
  readonly generics: Generics;
  readonly type: TypeNode;
}

/** One imported name, or all of them when the name is `*`. */
export interface UseItem extends Declared {
  readonly kind: "use";
  readonly path: Path;
}

/** A module in another file when it has no items. A Fe `msg` is a module of structs. */
export interface ModuleItem extends Declared {
  readonly kind: "module" | "msg";
  readonly items?: readonly Item[];
}

/** A Fe `init` block or `recv` arm. The fallback arm has no pattern. */
export interface Handler extends Declared {
  readonly pattern?: PatternNode & { kind: "record"; path: Path };
  readonly params: readonly Parameter[];
  readonly returns?: TypeNode;
  readonly effects: readonly Effect[];
  readonly body: Expr;
}

export interface ContractItem extends Declared {
  readonly kind: "contract";
  readonly effects: readonly Effect[];
  readonly fields: readonly (Field & { mutable: boolean })[];
  readonly init?: Handler;
  readonly receivers: readonly { group?: Path; arms: readonly Handler[] }[];
}

/** A field of a Sway `storage` block. Its name is the whole path, such as `storage::SRC14.target`. */
export interface StorageItem extends Declared {
  readonly kind: "storage";
  readonly slot?: Expr;
  readonly type: TypeNode;
  readonly value: Expr;
}

export type Item =
  | FunctionItem
  | StructItem
  | EnumItem
  | TraitItem
  | ImplItem
  | ConstItem
  | AliasItem
  | UseItem
  | ModuleItem
  | ContractItem
  | StorageItem;

export const NO_GENERICS: Generics = { params: [], bounds: [] };

export function attribute(owner: Declared, name: string): Attribute | undefined {
  return owner.attributes.find((candidate) => candidate.name === name);
}

export function isTest(item: Item): boolean {
  return item.kind === "function" && attribute(item, "test") !== undefined;
}

export function pathOf({ name, span }: Named): Path {
  return [{ name, span, args: [] }];
}

export function assertion(args: readonly Argument[], span: Span): Expr {
  const [condition, message, extra] = args.map(({ value }) => value);
  if (!condition || extra) fail(span, "`assert` takes a condition and an optional message");
  return { kind: "assert", condition, message, span };
}
