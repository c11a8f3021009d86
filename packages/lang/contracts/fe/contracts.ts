/** Checks Fe's `contract` items: their fields, their effects, and the arms of their `recv` blocks. */
import { didYouMean } from "../../../support/index.js";
import { ascending } from "../../../types/index.js";
import { BodyChecker } from "../check/body-checker.js";
import { checkIrrefutable } from "../check/control.js";
import { isCapability, type Scope } from "../check/declarations.js";
import { type Contract, type Entry, type ExternalFunction, type Local, localNode, type Node } from "../check/ir.js";
import type { Program } from "../check/program.js";
import { holdsReference, someShape, statedRoots } from "../check/shape.js";
import { applied, show, type Type, UNIT } from "../check/types.js";
import { attribute, type ContractItem, type Effect, type Handler, type Path, type StructItem } from "../syntax/ast.js";
import { fail, nth, requireDistinct, type Span } from "../syntax/source.js";
import { selectorOfMessage } from "./messages.js";

/** A field or an effect of the contract, which a handler may name in `uses`. */
interface Provision {
  readonly place: Node;
  readonly mutable: boolean;
}

class ContractChecker {
  private readonly scope: Scope;
  private readonly provisions = new Map<string, Provision>();
  private readonly storage: Contract["storage"][number][] = [];

  constructor(
    private readonly program: Program,
    private readonly item: ContractItem,
  ) {
    this.scope = program.moduleScope(item);
    for (const effect of item.effects) this.provisions.set(effect.name, this.capability(effect));
    const fields = item.fields.map((field) => {
      const type = program.type(field.type, this.scope);
      return { ...field, type, shape: program.shapes.of(type, field.span) };
    });
    const roots = fields.flatMap(({ shape }) => statedRoots(shape)).sort(ascending);
    let slot = 0n;
    for (const { name, span, mutable, type, shape } of fields) {
      if (holdsReference(shape)) fail(span, "a reference cannot be stored");
      const words = BigInt(shape.words);
      // A map whose slot is its root must not take a root that another map states.
      if (someShape(shape, (part) => part.kind === "map" && part.root === undefined)) {
        for (const root of roots) if (root >= slot && root < slot + words) slot = root + 1n;
      }
      this.storage.push({ name, slot, type, span });
      this.provisions.set(name, { place: { kind: "storage", slot, type, span }, mutable });
      slot += words;
    }
  }

  private capability({ name, span, mutable, type: node }: Effect): Provision {
    const hint = didYouMean(name, this.provisions.keys());
    if (!node) fail(span, `the effect \`${name}\` is not declared by the contract \`${this.item.name}\`.${hint}`);
    const type = this.program.type(node, this.scope, true);
    if (!isCapability(type))
      fail(span, `a contract uses \`Evm\`, \`Ctx\`, \`Log\`, \`Call\` and \`Create\`; make \`${show(type)}\` a field`);
    return { place: { kind: "zero", type, span }, mutable };
  }

  private useEffect(checker: BodyChecker, effect: Effect, isInit: boolean): Node {
    const { name, span, mutable } = effect;
    const { place, mutable: mayChange } = this.provisions.get(name) ?? this.capability(effect);
    if (effect.type) checker.same(place.type, this.program.type(effect.type, this.scope, true), span);
    // `init` gives a field without `mut` its one value.
    if (mutable && !mayChange && !(isInit && place.kind === "storage")) {
      fail(span, `\`${name}\` is immutable; the contract must declare it \`mut\``);
    }
    const local = checker.declare({ name, type: place.type, mutable, isReference: true, isEffect: true });
    return { kind: "alias", local, place, type: UNIT, span };
  }

  /** `takeParams` declares the handler's variables, and returns the entry's parameters and the code that binds them. */
  private entry(handler: Handler, returns: Type, takeParams: (checker: BodyChecker) => [Local[], ...Node[]]): Entry {
    const { span } = handler;
    const undeclared = [...this.provisions.keys()].filter(
      (name) => !handler.effects.some((effect) => effect.name === name),
    );
    const checker = new BodyChecker(this.program, this.scope, returns, "handler", undeclared);
    if (handler.returns) checker.same(returns, this.program.type(handler.returns, this.scope), handler.returns.span);
    const aliases = handler.effects.map((effect) => this.useEffect(checker, effect, handler === this.item.init));
    const [params, ...bindings] = takeParams(checker);
    requireDistinct(
      checker.locals.map(({ name }) => ({ name, span })),
      "the name",
    );
    const node: Node = {
      kind: "block",
      statements: [...aliases, ...bindings],
      tail: checker.body(handler.body),
      type: returns,
      span,
    };
    return { body: { params, returns, node }, isPayable: attribute(handler, "payable") !== undefined, span };
  }

  private messageAt(path: Path): StructItem {
    const { entity, rest } = this.program.resolvePath(path, this.scope);
    const { name, span } = nth(path, -1);
    return entity?.kind === "struct" && entity.message && rest.length === 0
      ? entity
      : fail(span, `\`${name}\` is not a variant of a \`msg\``);
  }

  private function(arm: Handler, pattern: NonNullable<Handler["pattern"]>, message: StructItem): ExternalFunction {
    const { program } = this;
    const { span } = arm;
    const type = applied(message);
    const entry = this.entry(arm, program.messageReturns(message), (checker) => {
      const params = (program.fieldsOf(type) ?? []).map(({ name, type }) => ({ name, type, mutable: false }));
      const checked = checkIrrefutable(checker, pattern, type);
      const parts = checked.kind === "parts" ? checked.parts : [];
      return [
        params,
        ...parts.map(
          (part, index): Node => ({
            kind: "let",
            pattern: part,
            value: localNode(nth(params, index), span),
            type: UNIT,
            span,
          }),
        ),
      ];
    });
    return { ...entry, ...selectorOfMessage(program, message) };
  }

  private requireAllArms(group: Path, handled: readonly StructItem[]): void {
    const { entity } = this.program.resolvePath(group, this.scope);
    const { name, span } = nth(group, -1);
    if (entity?.kind !== "namespace" || !entity.isMessageGroup) fail(span, `\`${name}\` is not a \`msg\``);
    const missing = entity.items.find((message) => !handled.some((other) => other === message));
    if (missing) fail(span, `this \`recv\` is not exhaustive: \`${name}::${missing.name}\` has no arm`);
  }

  private init(span: Span): Entry {
    const { init } = this.item;
    if (!init)
      return { body: { params: [], returns: UNIT, node: { kind: "zero", type: UNIT, span } }, isPayable: false, span };
    return this.entry(init, UNIT, (checker) => [
      init.params.map(({ name, type, mode }) =>
        checker.declare({ name, type: this.program.type(type, this.scope), mutable: mode !== "view" }),
      ),
    ]);
  }

  check(): Contract {
    const { name, span, receivers } = this.item;
    const init = this.init(span);
    const functions: ExternalFunction[] = [];
    let fallback: Entry | undefined;
    for (const { group, arms } of receivers) {
      const handled: StructItem[] = [];
      for (const arm of arms) {
        if (arm.pattern) {
          handled.push(this.messageAt(arm.pattern.path));
          functions.push(this.function(arm, arm.pattern, nth(handled, -1)));
        } else if (fallback) fail(arm.span, "a contract has one `_` arm");
        else fallback = this.entry(arm, UNIT, () => [[]]);
      }
      if (group) this.requireAllArms(group, handled);
    }
    return { name, span, storage: this.storage, init, functions, fallback };
  }
}

export function checkFeContract(program: Program, item: ContractItem): Contract {
  return new ContractChecker(program, item).check();
}
