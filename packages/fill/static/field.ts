import { InputError } from "../../support/index.js";

export interface Source {
  readonly name: string;
  readonly text: string;
  readonly isJson: boolean;
  positionAt(offset: number): Position;
}

/** A scalar's text, a list or a map. `at` and `end` are offsets in the source. */
export interface TreeNode {
  readonly at: number;
  readonly end: number;
  readonly value: string | readonly TreeNode[] | ReadonlyMap<string, { key: TreeNode; value: TreeNode }>;
  /** Whether an alias repeats the node elsewhere. */
  isShared?: boolean;
}

export interface Position {
  readonly line: number;
  readonly column: number;
}

function toPlain({ value }: TreeNode): unknown {
  if (typeof value === "string") return value;
  if (Array.isArray(value)) return value.map(toPlain);
  const entries = value as Exclude<TreeNode["value"], string | readonly TreeNode[]>;
  return Object.fromEntries(Array.from(entries, ([key, entry]) => [key, toPlain(entry.value)]));
}

/** An error that already names its file, line and column. */
class LocatedError extends InputError {}

/** A value in a filler, which knows where it stands. The accessors trust the shape that the schema has checked. */
export class Field {
  constructor(
    readonly source: Source,
    readonly node: TreeNode,
    /** From the test down, such as `transaction.data[2]`. */
    readonly path = "",
    private readonly keyNode = node,
  ) {}

  get text(): string {
    return this.node.value as string;
  }

  get isScalar(): boolean {
    return typeof this.node.value === "string";
  }

  /** The key under which a map holds this value. */
  get key(): Field {
    return new Field(this.source, this.keyNode, this.path);
  }

  get position(): Position {
    return this.source.positionAt(this.node.at);
  }

  /** `file:line:column`. */
  get place(): string {
    const { line, column } = this.position;
    return `${this.source.name}:${line}:${column}`;
  }

  /** The items of a list. Any other value counts as a list of one. */
  items(): Field[] {
    if (!Array.isArray(this.node.value)) return [this];
    return this.node.value.map((item, index) => new Field(this.source, item, `${this.path}[${index}]`));
  }

  /** The values of a map. */
  values(): Field[] {
    return this.node.value instanceof Map ? Array.from(this.node.value.keys(), (key) => this.get(key)) : [];
  }

  optional(key: string): Field | undefined {
    const entry = this.node.value instanceof Map ? this.node.value.get(key) : undefined;
    return entry && new Field(this.source, entry.value, this.path ? `${this.path}.${key}` : key, entry.key);
  }

  get(key: string): Field {
    const field = this.optional(key);
    if (!field) throw this.error(`missing "${key}"`);
    return field;
  }

  /** The same value, with paths that start from it. */
  asRoot(): Field {
    return new Field(this.source, this.node, "", this.keyNode);
  }

  toPlain(): unknown {
    return toPlain(this.node);
  }

  error(reason: string, { line, column } = this.position): InputError {
    return new LocatedError(`${this.source.name}:${line}:${column}: ${this.path ? `${this.path}: ` : ""}${reason}`);
  }

  /** Reads the text with `parse`, and puts this field's place before any input error. */
  read<T>(parse: (text: string) => T): T {
    try {
      return parse(this.text);
    } catch (error) {
      throw error instanceof InputError && !(error instanceof LocatedError) ? this.error(error.message) : error;
    }
  }
}
