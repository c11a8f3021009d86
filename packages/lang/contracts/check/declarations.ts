/** The types that declarations state: generics, fields and signatures. Each is worked out on first use. */
import {
  attribute,
  type Declared,
  type Effect,
  type Field,
  type FunctionItem,
  type Generic,
  type Generics,
  type ImplItem,
  type Parameter,
  type Path,
  type Segment,
  type StructItem,
  type TraitItem,
  type TypeNode,
} from "../syntax/ast.js";
import { fail, nth, requireDistinct, type Span, unsupported } from "../syntax/source.js";
import type { Entity, Module, Modules } from "./modules.js";
import {
  applied,
  argsOf,
  builtin,
  contractCaller,
  headOf,
  INFERRED_ROOT,
  isBuiltin,
  length,
  NEVER,
  type Param,
  permanently,
  requireSmall,
  show,
  substitute,
  substitution,
  type Type,
  UNIT,
  type Variable,
} from "./types.js";

/** `subject: trait<args>`. */
export interface Bound {
  readonly subject: Type;
  readonly trait: TraitItem;
  readonly args: readonly Type[];
}

export interface Scope {
  readonly module: Module;
  /** Those of the enclosing impl or trait come first. A trait's first is `Self`. */
  readonly params: readonly Param[];
  readonly bounds: readonly Bound[];
  readonly self?: Type;
  /** Inside a body, makes a variable for a type argument that is left out. */
  readonly infer?: (span: Span, known?: Omit<Variable, "kind">) => Type;
  /** Inside a body, its variables. They hide the module's names, in lengths too. */
  readonly locals?: readonly { name: string }[];
}

export interface Signature {
  readonly params: readonly (Omit<Parameter, "type"> & { type: Type })[];
  readonly effects: readonly (Omit<Effect, "type"> & { type: Type })[];
  readonly returns: Type;
}

/** What a path starts with, as a type if it is one, and the segments that follow. */
export interface Resolved {
  readonly type?: Type;
  readonly entity?: Entity;
  readonly segment: Segment;
  readonly rest: Path;
}

type ParamKind = Pick<Generic, "isConst" | "isRoot">;

const BUILTIN_PARAMS: Record<"String" | "StorageMap", readonly ParamKind[]> = {
  String: [{ isConst: true }],
  StorageMap: [{ isConst: false }, { isConst: false }, { isConst: true, isRoot: true }],
};

type GenericItem = Declared & { kind: string; generics: Generics };

/** Remembers one answer for each declaration, and reports one that needs its own answer. */
export function memoized<Item extends Declared, Value>(compute: (item: Item) => Value): (item: Item) => Value {
  const answers = new Map<Item, { value: Value } | undefined>();
  return (item) => {
    if (!answers.has(item)) {
      answers.set(item, undefined);
      try {
        answers.set(item, { value: permanently(() => compute(item)) });
      } catch (error) {
        answers.delete(item);
        throw error;
      }
    }
    return (answers.get(item) ?? fail(item.span, `\`${item.name}\` is defined in terms of itself`)).value;
  };
}

/** `Ctx`, `Log` and their like: permissions, which exist only as effects. */
export function isCapability(type: Type): boolean {
  const head = headOf(type);
  return head?.kind === "struct" && attribute(head, "capability") !== undefined;
}

export abstract class Declarations {
  constructor(readonly modules: Modules) {}

  protected abstract constantLength(node: TypeNode, scope: Scope): bigint;

  moduleScope(item: Declared): Scope {
    return { module: this.modules.ownerOf(item), params: [], bounds: [] };
  }

  readonly paramsOf = memoized((item: GenericItem): readonly Param[] => {
    const { params, bounds } = item.generics;
    const container = this.modules.containerOf(item);
    requireDistinct([...(container?.generics.params ?? []), ...params], "the generic parameter");
    const isInteger = (name: string) =>
      item.span.source.isLibrary &&
      (name === "Self"
        ? item.name === "Integer"
        : bounds.some((b) => b.subject.name === name && b.trait[0]?.name === "Integer"));
    const own: Omit<Generic, "span">[] = [
      ...(item.kind === "trait" ? [{ name: "Self", isConst: false }] : []),
      ...params,
    ];
    return [
      ...(container ? this.paramsOf(container) : []),
      ...own.map(
        ({ name, isConst, bits }): Param => ({ kind: "param", name, isConst, bits, isInteger: isInteger(name) }),
      ),
    ];
  });

  readonly scopeOf = memoized((item: GenericItem): Scope => {
    const container = this.modules.containerOf(item);
    const params = this.paramsOf(item);
    let scope: Scope = { ...(container ? this.scopeOf(container) : this.moduleScope(item)), params };
    if (item.kind === "impl") {
      scope = { ...scope, self: this.type((item as ImplItem).target, scope, item.span.source.isLibrary) };
    } else if (item.kind === "trait") {
      const subject = nth(params, 0);
      scope = { ...scope, self: subject, bounds: [{ subject, trait: item as TraitItem, args: params.slice(1) }] };
    }
    const own = item.generics.bounds.map(({ subject: { name, span }, trait }) => {
      const subject =
        params.find((param) => param.name === name) ?? unsupported(span, "bounds on types that are not parameters");
      return this.bound(subject, trait, scope);
    });
    return { ...scope, bounds: [...scope.bounds, ...own] };
  });

  bound(subject: Type, path: Path, scope: Scope): Bound {
    const { entity, segment, rest } = this.modules.resolve(path, scope.module);
    if (entity.kind !== "trait" || rest.length > 0) fail(segment.span, `\`${segment.name}\` is not a trait`);
    if (entity.span.source.isLibrary && entity.generics.params.length === 0 && segment.args.length > 0) {
      unsupported(segment.span, `type arguments for \`${segment.name}\``);
    }
    return { subject, trait: entity, args: this.typeArguments(segment, entity.generics.params, scope) };
  }

  typeArguments(segment: Segment, params: readonly ParamKind[], scope: Scope, mayOmit = false): Type[] {
    const { name, span, args } = segment;
    const infer = args.length === 0 || mayOmit ? scope.infer : undefined;
    const miscounted = () => fail(span, `\`${name}\` takes ${params.length} type arguments, not ${args.length}`);
    if (args.length > params.length) miscounted();
    return params.map(({ isConst, isRoot }, index) => {
      const arg = args[index];
      if (isRoot && (!arg || (arg.kind === "path" && nth(arg.path, 0).name === "_"))) {
        return scope.infer?.(span, { leastLength: INFERRED_ROOT }) ?? length(INFERRED_ROOT);
      }
      if (!arg) return infer?.(span) ?? miscounted();
      return isConst ? this.length(arg, scope) : this.type(arg, scope);
    });
  }

  length(node: TypeNode, scope: Scope): Type {
    const name = node.kind === "path" && node.path.length === 1 ? nth(node.path, 0).name : undefined;
    if (name === "_" && scope.infer) return scope.infer(node.span);
    return (
      scope.params.find((param) => param.isConst && param.name === name) ?? length(this.constantLength(node, scope))
    );
  }

  type(node: TypeNode, scope: Scope, isEffect = false): Type {
    if (node.kind === "constant") fail(node.span, "expected a type, found a value");
    if (node.kind === "builtin") {
      if (node.name === "never") unsupported(node.span, "`!` outside a function's return type");
      const isLength = (index: number) =>
        node.name !== "tuple" && node.name !== "mut" && index === node.args.length - 1;
      const args = node.args.map((arg, index) => (isLength(index) ? this.length(arg, scope) : this.type(arg, scope)));
      return requireSmall(builtin(node.name, ...args), node.span);
    }
    const { type, entity, rest } = this.resolvePath(node.path, scope);
    if (entity?.kind === "trait" && isEffect) unsupported(node.span, "traits as effects");
    if (!type) fail(node.span, `\`${nth(node.path, -1).name}\` is not a type`);
    if (rest[0]) unsupported(rest[0].span, "associated types");
    if (type.kind === "param" && type.isConst) fail(node.span, "expected a type, found a value");
    if (isCapability(type) && !isEffect) fail(node.span, `\`${show(type)}\` is an effect; declare it in \`uses\``);
    return requireSmall(type, node.span);
  }

  resolvePath(path: Path, scope: Scope): Resolved {
    const first = nth(path, 0);
    const local = first.name === "Self" ? scope.self : scope.params.find((param) => param.name === first.name);
    if (local && first.args.length > 0) unsupported(first.span, "higher-kinded types");
    const type = local ?? (first.name === "_" ? scope.infer?.(first.span) : undefined);
    if (type) return { type, segment: first, rest: path.slice(1) };
    const found = this.modules.resolve(path, scope.module);
    return { ...found, type: this.entityType(found.entity, found.segment, scope) };
  }

  private readonly aliased = memoized(
    (item: Entity & { kind: "alias" }): Type => this.type(item.type, this.scopeOf(item)),
  );

  /** The ABI in `ContractCaller<Name>`. */
  private abiNamed({ args: [arg, extra], span }: Segment, scope: Scope): TraitItem {
    if (arg?.kind !== "path" || extra || nth(arg.path, 0).name === "_")
      unsupported(span, "a `ContractCaller` that names no ABI");
    return this.abiAt(arg.path, scope);
  }

  abiAt(path: Path, scope: Scope): TraitItem {
    const { entity, segment } = this.resolvePath(path, scope);
    if (entity?.kind !== "abi") fail(segment.span, `\`${segment.name}\` is not an \`abi\``);
    if (entity.generics.params.length > 0) unsupported(entity.span, "generic ABIs");
    return entity;
  }

  private entityType(entity: Entity, segment: Segment, scope: Scope): Type | undefined {
    const args = (params: readonly ParamKind[]) => this.typeArguments(segment, params, scope);
    switch (entity.kind) {
      case "primitive":
        return args([]) && entity.type;
      case "contract":
        return applied(entity, args([]));
      case "generic":
        if (entity.name === "ContractCaller") return contractCaller(this.abiNamed(segment, scope));
        return builtin(entity.name, ...args(BUILTIN_PARAMS[entity.name]));
      case "struct":
      case "enum":
        return applied(entity, args(entity.generics.params));
      case "alias":
        return substitute(this.aliased(entity), substitution(this.paramsOf(entity), args(entity.generics.params)));
      default:
        return undefined;
    }
  }

  /** The fields of a tuple, a struct or one variant of an enum. Nothing for other types. */
  fieldsOf(type: Type, variant?: number): { name: string; type: Type; declared?: Field }[] | undefined {
    const head = headOf(type);
    if (isBuiltin(type, "tuple")) return argsOf(type).map((item, index) => ({ name: String(index), type: item }));
    if (head?.kind !== "struct" && head?.kind !== "enum") return undefined;
    const scope = this.scopeOf(head);
    const types = substitution(scope.params, argsOf(type));
    const fields = head.kind === "struct" ? head.fields : head.variants[variant ?? -1]?.fields;
    return fields?.map((declared) => ({
      name: declared.name,
      type: substitute(this.type(declared.type, scope), types),
      declared,
    }));
  }

  returnType(node: TypeNode | undefined, scope: Scope): Type {
    return !node ? UNIT : node.kind === "builtin" && node.name === "never" ? NEVER : this.type(node, scope);
  }

  readonly signatureOf = memoized((item: FunctionItem): Signature => {
    const scope = this.scopeOf(item);
    requireDistinct([...item.params, ...item.effects], "the name");
    if (item.params[0]?.name === "self" && !scope.self) fail(item.params[0].span, "only a method takes `self`");
    const untyped = ({ name, span }: Effect) =>
      fail(span, `an effect of a function needs a name and a type: \`${name}: Type\``);
    return {
      params: item.params.map((param) => ({ ...param, type: this.type(param.type, scope, param.name === "self") })),
      effects: item.effects.map((effect) => ({
        ...effect,
        type: this.type(effect.type ?? untyped(effect), scope, true),
      })),
      returns: this.returnType(item.returns, scope),
    };
  });

  readonly traitOf = memoized((impl: ImplItem): Bound | undefined => {
    const scope = this.scopeOf(impl);
    return impl.trait && scope.self && this.bound(scope.self, impl.trait, scope);
  });

  /** The type that an impl is for, then its trait's arguments. */
  headerOf(impl: ImplItem): Type[] {
    return [this.scopeOf(impl).self ?? [], this.traitOf(impl)?.args ?? []].flat();
  }

  messageReturns(item: StructItem): Type {
    return item.message?.returns ? this.type(item.message.returns, this.scopeOf(item)) : UNIT;
  }
}
