/** Encodes functions as modules, and instantiates them. https://webassembly.github.io/spec/core/binary/modules.html */
import {
  type Code,
  type HostFunction,
  type Local,
  type Scope,
  type Signature,
  unsignedLeb,
  type ValueType,
  type WasmFunction,
} from "./code.js";

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const KIND = { function: 0, table: 1, memory: 2 };
const TYPE = { i32: 0x7f, i64: 0x7e, function: 0x60, functionReference: 0x70, none: 0x40 };
const END = 0x0b;
const NO_LIMITS = [0, 0];

const vector = (items: readonly Code[]): Code => [unsignedLeb(items.length), items];
const name = (text: string): Code => vector(Array.from(text, (letter) => letter.charCodeAt(0)));
const valueTypes = (types: readonly ValueType[]): Code => vector(types.map((type) => TYPE[type]));

/** Functions that are encoded ahead of time, as one module. */
export interface Library {
  /** What they call and do not hold: all functions in JavaScript, and those of libraries that are loaded before. */
  readonly imports: readonly WasmFunction[];
  readonly exports: readonly WasmFunction[];
}

/** One module: some functions, and all that they call and that no earlier module holds. */
class ModuleEncoder {
  readonly imported: WasmFunction[] = [];
  readonly defined = new Map<WasmFunction, Code>();
  private readonly signatures: Signature[] = [];
  private readonly scopes: Scope[] = [];
  private readonly bytes: number[] = [];
  private usesTable = false;

  constructor(private readonly linked: { has(fn: WasmFunction): boolean }) {}

  add(fn: WasmFunction): void {
    if (this.defined.has(fn) || this.imported.includes(fn)) return;
    this.signatures.push(fn);
    if ("host" in fn || this.linked.has(fn)) {
      this.imported.push(fn);
      return;
    }
    const locals: Code[] = [];
    const newLocal = (type: ValueType): Local => [
      0x20,
      unsignedLeb(fn.params.length + locals.push([1, TYPE[type]]) - 1),
    ];
    const body = fn.build(newLocal, ...fn.params.map((_, index): Local => [0x20, index]));
    this.defined.set(fn, [vector(locals), body, END]);
    this.addCallees(body);
  }

  private addCallees(code: Code): void {
    if (typeof code === "number") return;
    if (isSequence(code)) for (const part of code) this.addCallees(part);
    else if (code.kind === "scope") this.addCallees(code.body);
    else if (code.kind === "call") this.add(code.callee);
    else if (code.kind === "indirect") {
      this.usesTable = true;
      this.signatures.push(code.signature);
    }
  }

  /** Each function is imported under its index in `imported`, and exported under that in `exported`. */
  encode(exported: readonly WasmFunction[]): Uint8Array<ArrayBuffer> {
    const defined = [...this.defined.keys()];
    const typeOf = (fn: Signature) => unsignedLeb(this.signatures.indexOf(fn));
    const imports = this.imported.map((fn, index): Code => [name(`${index}`), KIND.function, typeOf(fn)]);
    imports.push([name("memory"), KIND.memory, NO_LIMITS]);
    if (this.usesTable) imports.push([name("table"), KIND.table, TYPE.functionReference, NO_LIMITS]);

    this.write(HEADER);
    this.section(SECTION.type, this.signatures, (fn) => [TYPE.function, valueTypes(fn.params), valueTypes(fn.results)]);
    this.section(SECTION.import, imports, (entry) => [name("env"), entry]);
    this.section(SECTION.function, defined, typeOf);
    this.section(SECTION.export, exported, (fn, index) => [
      name(`${index}`),
      KIND.function,
      unsignedLeb(this.indexOf(fn)),
    ]);
    this.write(SECTION.code);
    this.sized(() => {
      this.write(unsignedLeb(defined.length));
      for (const body of this.defined.values()) this.sized(() => this.write(body));
    });
    return new Uint8Array(this.bytes);
  }

  private indexOf(fn: WasmFunction): number {
    const index = this.imported.indexOf(fn);
    return index >= 0 ? index : this.imported.length + [...this.defined.keys()].indexOf(fn);
  }

  private section<Item>(id: number, items: readonly Item[], encode: (item: Item, index: number) => Code): void {
    this.write(id);
    this.sized(() => this.write(vector(items.map(encode))));
  }

  /** The size comes first, so it is padded to four bytes and filled in afterwards. */
  private sized(writeContents: () => void): void {
    const start = this.bytes.push(0x80, 0x80, 0x80, 0);
    writeContents();
    const size = this.bytes.length - start;
    for (let index = 0; index < 4; index++) {
      this.bytes[start - 4 + index] = ((size >> (7 * index)) & 0x7f) | (index < 3 ? 0x80 : 0);
    }
  }

  private write(code: Code): void {
    if (typeof code === "number") this.bytes.push(code);
    else if (isSequence(code)) for (const part of code) this.write(part);
    else if (code.kind === "call") this.write(unsignedLeb(this.indexOf(code.callee)));
    else if (code.kind === "indirect") this.write(unsignedLeb(this.signatures.indexOf(code.signature)));
    else if (code.kind === "branch") this.write(unsignedLeb(this.scopes.length - 1 - this.scopes.indexOf(code.target)));
    else {
      this.scopes.push(code);
      this.write([code.opcode, TYPE.none, code.body, END]);
      this.scopes.pop();
    }
  }
}

const isSequence = Array.isArray as (code: Code) => code is readonly Code[];

export function encodeLibrary({ imports, exports }: Library): Uint8Array<ArrayBuffer> {
  const encoder = new ModuleEncoder(new Set(imports));
  for (const fn of [...imports, ...exports]) encoder.add(fn);
  return encoder.encode(exports);
}

/** Makes functions callable. All that one linker links share its memory and table, and each is compiled once. */
export class Linker {
  private readonly linked = new WeakMap<WasmFunction, HostFunction>();

  constructor(
    private readonly memory: WebAssembly.Memory,
    private readonly table?: WebAssembly.Table,
  ) {}

  /** In JavaScript an i32 is a number and an i64 a bigint. */
  link<Callable extends HostFunction>(fn: WasmFunction): Callable {
    if ("host" in fn) return fn.host as Callable;
    if (!this.linked.has(fn)) this.instantiate(fn);
    return this.linked.get(fn) as Callable;
  }

  /** Links a library's functions without building them. `bytes` are those of `encodeLibrary`. */
  load({ imports, exports }: Library, bytes: Uint8Array<ArrayBuffer>): void {
    const env: WebAssembly.ModuleImports = { memory: this.memory };
    for (const [index, fn] of imports.entries()) env[index] = this.link(fn);
    if (this.table) env.table = this.table;
    const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env });
    for (const [index, fn] of exports.entries()) this.linked.set(fn, instance.exports[index] as HostFunction);
  }

  private instantiate(root: WasmFunction): void {
    const encoder = new ModuleEncoder(this.linked);
    encoder.add(root);
    const exports = [...encoder.defined.keys()];
    this.load({ imports: encoder.imported, exports }, encoder.encode(exports));
  }
}
