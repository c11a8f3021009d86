/** Compiles LLL to the bytes that lllc 0.5.14 gives without its optimiser. This file holds names and scopes. */

import { didYouMean, lazy } from "../../support/index.js";
import { bigIntToBytes, concatBytes, MAX_UINT256 } from "../../types/index.js";
import { SourceError } from "../source-error.js";
import { assemble } from "./assembler.js";
import { builtInSource } from "./built-in-macros.js";
import { Fragment } from "./fragment.js";
import { findOpcode, findOperator, operatorNames } from "./operators.js";
import { type LllNode, MAX_NESTING, parseLll } from "./parser.js";

/** Bounds the time that macros which expand into each other can take. */
const MAX_STEPS = 4_000_000;
const FIRST_VARIABLE = 0x80;

type Names = Map<string, Fragment>;

interface Macro {
  readonly parameters: readonly string[];
  readonly body: LllNode;
  readonly captured: Names;
  readonly isBuiltIn: boolean;
}

/** A name is looked up in `definitions`, then `parameters`, then `outer`. */
interface Scope {
  readonly definitions: Names;
  readonly parameters: Names;
  readonly outer: Names;
  /** By name and number of parameters. */
  readonly macros: Map<string, Macro>;
  /** The memory offset of each variable. */
  readonly variables: Map<string, number>;
  nextVariable: number;
  usesAlloc: boolean;
}

function newScope(definitions: Names = new Map(), macros = new Map<string, Macro>()): Scope {
  const empty = { parameters: new Map(), outer: new Map(), variables: new Map() };
  return { ...empty, definitions, macros, nextVariable: FIRST_VARIABLE, usesAlloc: false };
}

type Triple = [LllNode, LllNode, LllNode];

class Compiler {
  private steps = 0;
  private depth = 0;
  /** While a built-in macro expands, faults are reported where it was used. */
  private builtInUse: LllNode | undefined;

  constructor(
    private readonly source: string,
    public scope: Scope,
    private readonly definesBuiltIns = false,
  ) {}

  compile(node: LllNode): Fragment {
    if (++this.depth > 2 * MAX_NESTING) this.fail(node, "macros nest too deeply; does one use itself?");
    const code = this.expression(node);
    this.depth--;
    this.spend(node, 1 + code.items.length);
    return code;
  }

  private expression(node: LllNode): Fragment {
    switch (node.kind) {
      case "integer":
        if (node.value > MAX_UINT256) this.fail(node, "the number does not fit in 256 bits");
        return new Fragment().push(node.value);
      case "string":
        return new Fragment().pushString(node.text);
      case "symbol":
        return this.lookUp(node.text) ?? new Fragment().push(this.variable(node, node.text));
      case "list": {
        const [head, ...operands] = node.items;
        if (head?.kind !== "symbol") this.fail(node, "a list must start with the name of an operation");
        return this.specialForm(node, head.text, operands) ?? this.operation(node, head.text, operands);
      }
    }
  }

  /** The forms whose operands are not all compiled as expressions. */
  private specialForm(node: LllNode, name: string, operands: LllNode[]): Fragment | undefined {
    const [first, second, third] = operands as Triple;
    const expect = (min: number, max = min) => this.checkCount(node, name, operands.length, min, max);
    switch (name.toUpperCase()) {
      case "ASM":
        return this.assembly(operands);
      case "DEF":
        expect(2, 3);
        // `(def name value)` names code, and `(def name (params) body)` a macro.
        if (operands.length === 2) this.scope.definitions.set(this.nameOf(first), this.compile(second));
        else this.defineMacro(this.nameOf(first), second, third);
        return new Fragment();
      case "LIT":
        expect(2, Infinity);
        return this.literal(first, operands.slice(1));
      case "SET":
        expect(2);
        return this.assign(first, second);
      case "GET":
        expect(1);
        return new Fragment().push(this.variable(first, this.nameOf(first))).op("MLOAD");
      case "REF":
        expect(1);
        return new Fragment().push(this.variable(first, this.nameOf(first)));
      case "UNSET":
        expect(1);
        this.scope.variables.delete(this.nameOf(first));
        return new Fragment();
      case "WITH":
        expect(3);
        return this.withVariable(first, second, third);
      case "INCLUDE":
        return this.fail(node, "include is not supported; a test must hold its own code");
      default:
        return undefined;
    }
  }

  private operation(node: LllNode, name: string, nodes: LllNode[]): Fragment {
    const operands = nodes.map((operand) => this.compile(operand));
    const macro = this.scope.macros.get(`${name} ${operands.length}`);
    if (macro) return this.expand(node, macro, operands);

    const operator = findOperator(name.toUpperCase());
    if (!operator) {
      if (this.scope.variables.has(name)) return new Fragment().push(this.variable(node, name));
      const macros = [...this.scope.macros.keys()].map((key) => key.slice(0, key.lastIndexOf(" ")));
      if (macros.includes(name)) this.fail(node, `no macro "${name}" takes ${operands.length} operands`);
      this.fail(node, `unknown operation "${name}".${didYouMean(name, [...operatorNames(), ...macros])}`);
    }
    this.checkCount(node, name, operands.length, operator.min, operator.max);
    operands.forEach((operand, index) => {
      if (operator.isValue(index, operands.length)) this.checkValue(nodes[index] ?? node, operand);
    });
    const code = operator.build(operands);
    if (typeof code === "string") this.fail(node, `${name}: ${code}`);
    if (name.toUpperCase() === "ALLOC") this.scope.usesAlloc = true;
    if (name.toUpperCase() === "LLL") this.spend(node, code.subprograms[0]?.bytes.length ?? 0);
    return code;
  }

  private assembly(nodes: LllNode[]): Fragment {
    const code = new Fragment();
    for (const node of nodes) {
      const opcode = node.kind === "symbol" ? findOpcode(node.text.toUpperCase()) : undefined;
      if (opcode) code.op(opcode);
      else code.append(this.compile(node));
      if (code.deposit < 0) this.fail(node, "stack underflow");
    }
    return code;
  }

  private defineMacro(name: string, list: LllNode, body: LllNode): void {
    const reason = "a macro's parameters must be a list of names";
    if (list.kind !== "list") this.fail(list, reason);
    const parameters = list.items.map((item) => (item.kind === "symbol" ? item.text : this.fail(item, reason)));
    const { outer, definitions, macros } = this.scope;
    const captured = new Map([...outer, ...this.scope.parameters, ...definitions]);
    this.spend(list, captured.size);
    const isBuiltIn = this.definesBuiltIns || this.builtInUse !== undefined;
    macros.set(`${name} ${parameters.length}`, { parameters, body, captured, isBuiltIn });
  }

  /** Definitions and new macros outlive the expansion; variables do not. */
  private expand(node: LllNode, macro: Macro, operands: Fragment[]): Fragment {
    const { scope: caller, builtInUse } = this;
    const given = operands.map((operand, index) => [macro.parameters[index] as string, operand] as const);
    const inner: Scope = {
      ...caller,
      definitions: new Map(),
      parameters: new Map([...caller.parameters, ...given]),
      outer: new Map([...caller.outer, ...macro.captured, ...caller.definitions]),
      macros: new Map(caller.macros),
      variables: new Map(caller.variables),
    };
    this.spend(node, inner.outer.size + inner.parameters.size + inner.macros.size + inner.variables.size);
    this.scope = inner;
    this.builtInUse = macro.isBuiltIn ? (builtInUse ?? node) : undefined;
    const code = this.compile(macro.body);
    this.scope = caller;
    this.builtInUse = builtInUse;
    for (const [name, definition] of inner.definitions) caller.definitions.set(name, definition);
    for (const [key, defined] of inner.macros) if (!caller.macros.has(key)) caller.macros.set(key, defined);
    return code;
  }

  /** Copies strings and numbers of any length to memory, and leaves their size. */
  private literal(place: LllNode, parts: LllNode[]): Fragment {
    const destination = this.compile(place);
    this.checkValue(place, destination);
    const data = concatBytes(
      parts.map((part) => {
        if (part.kind === "string") return Buffer.from(part.text);
        return part.kind === "integer" ? bigIntToBytes(part.value) : this.fail(part, "lit takes strings and numbers");
      }),
    );
    this.spend(place, data.length);
    const code = new Fragment().push(data.length).op("DUP1");
    return code.pushItem({ kind: "pushData", data }).append(destination).op("CODECOPY");
  }

  private assign(target: LllNode, value: LllNode): Fragment {
    const code = new Fragment().append(this.compile(value));
    if (code.deposit < 1) this.fail(value, "this expression leaves no value");
    const name = this.nameOf(target);
    if (!this.scope.variables.has(name)) {
      this.scope.variables.set(name, this.scope.nextVariable);
      this.scope.nextVariable += 32;
    }
    return code.push(this.variable(target, name)).op("MSTORE");
  }

  private withVariable(target: LllNode, value: LllNode, body: LllNode): Fragment {
    const name = this.nameOf(target);
    if (this.scope.variables.has(name)) this.fail(target, `the variable "${name}" already exists`);
    const code = this.assign(target, value).append(this.compile(body));
    this.scope.variables.delete(name);
    return code;
  }

  private lookUp(name: string): Fragment | undefined {
    const { definitions, parameters, outer } = this.scope;
    return definitions.get(name) ?? parameters.get(name) ?? outer.get(name);
  }

  private variable(node: LllNode, name: string): number {
    const { variables, definitions, parameters, outer } = this.scope;
    const offset = variables.get(name);
    if (offset !== undefined) return offset;
    if (findOperator(name.toUpperCase())) this.fail(node, `"${name}" is an operation; write (${name} ...)`);
    const known = [variables, definitions, parameters, outer].flatMap((names) => [...names.keys()]);
    return this.fail(node, `unknown name "${name}".${didYouMean(name, known)}`);
  }

  /** A name is written as a string, or as a symbol that stands for one. */
  private nameOf(node: LllNode): string {
    if (node.kind === "string") return node.text;
    const name = node.kind === "symbol" ? this.lookUp(node.text)?.finalString : undefined;
    return name ?? this.fail(node, "expected a quoted name, such as 'total");
  }

  private checkValue(node: LllNode, code: Fragment): void {
    if (code.deposit !== 1) this.fail(node, `this expression must leave one value, but leaves ${code.deposit}`);
  }

  private checkCount(node: LllNode, name: string, count: number, min: number, max: number): void {
    if (count >= min && count <= max) return;
    const wanted = max === min ? `${min}` : max === Infinity ? `at least ${min}` : `${min} or ${max}`;
    this.fail(node, `${name} takes ${wanted} operand${wanted.endsWith("1") ? "" : "s"}, got ${count}`);
  }

  private spend(node: LllNode, steps: number): void {
    this.steps += steps;
    if (this.steps > MAX_STEPS) this.fail(node, `the program takes more than ${MAX_STEPS} steps to expand`);
  }

  private fail(node: LllNode, reason: string): never {
    throw new SourceError("LLL", this.source, (this.builtInUse ?? node).at, reason);
  }
}

const builtIns = lazy(() => {
  const source = builtInSource();
  const compiler = new Compiler(source, newScope(), true);
  compiler.compile(parseLll(source));
  return compiler.scope;
});

export function compileLll(source: string): Uint8Array {
  const scope = newScope(new Map(builtIns().definitions), new Map(builtIns().macros));
  const body = new Compiler(source, scope).compile(parseLll(source));
  const program = new Fragment();
  if (scope.usesAlloc && scope.variables.size > 0) {
    // `alloc` hands out memory from MSIZE, so memory must first be grown for the variables.
    const lastByte = (scope.variables.size + 2) * 32 - 1;
    program.push(1).push(lastByte).op("MSTORE8");
  }
  return assemble(program.append(body)).bytes;
}
