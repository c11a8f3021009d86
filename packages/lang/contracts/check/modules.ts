/** Loads a program's files, and says what each name means in each of them. */
import { basename, dirname, extname, join } from "node:path";
import { didYouMean } from "../../../support/index.js";
import type { FileReader } from "../file-reader.js";
import { libraryFile, libraryFolder, type ParsedFile, parseFile } from "../files.js";
import type {
  Declared,
  EnumItem,
  ImplItem,
  Item,
  ModuleItem,
  Path,
  Segment,
  TraitItem,
  UseItem,
} from "../syntax/ast.js";
import { isTest } from "../syntax/ast.js";
import { fail, nth, requireDistinct, unsupported } from "../syntax/source.js";
import { ADDRESS, B256, BOOL, CONTRACT_ID, integer, show, type Type } from "./types.js";

export interface Module extends ParsedFile {
  readonly kind: "namespace";
  readonly parent?: Module;
  /** Where the files of its child modules are. */
  readonly folder: string;
  /** The variants of a `msg` see the names around them, and not each other. */
  readonly isMessageGroup?: boolean;
}

export type Entity =
  | Exclude<Item, UseItem | ModuleItem>
  | Module
  | { kind: "variant"; owner: EnumItem; index: number }
  | { kind: "primitive"; type: Type }
  | { kind: "generic"; name: "String" | "StorageMap" | "ContractCaller" };

/** Each library's file. Sway's standards and libraries are also published as a package each. */
const LIBRARIES = new Map([
  ...["std", "sway_libs", "standards"].map((name) => [name, name] as const),
  ["src5", "standards/src5"],
  ["src14", "standards/src14"],
  ["upgradability", "sway_libs/upgradability"],
]);
/** Our standard libraries are flat, so each of these modules of the real ones means the whole library. */
const STD_MODULES = new Set(
  `abi address asset asset_id assert auth call_frames clone constants context contract_id default effects evm execution
  crypto functional hash identity logging marker num ops option panic prelude result revert sol storage storage_map
  units`.split(/\s+/),
);

/** Names from the real libraries that ours lack. They are refused as such, and not as typos. */
const MISSING_FROM_STD =
  /^(Vec|Bytes|Text|String|Storage(Vec|Bytes|String|Key)|Raw(Mem|Ops|Storage)|TStorPtr|Functor|Applicative|Monad|Encode|Decode|Abi(En|De)code|Buffer|Wei|Timestamp|Duration|raw_(ptr|slice)|sha256|keccak256)$/;

export function refuseIfMissingFromStd({ name, span }: Segment): void {
  if (MISSING_FROM_STD.test(name)) unsupported(span, `\`${name}\` of the standard library`);
  if (name.startsWith("__")) unsupported(span, `the intrinsic \`${name}\``);
}

const RENAMED_IN_FE = new Map([
  ["address", "`Address`"],
  ["Context", "an effect: `uses (ctx: Ctx)`"],
  ["Array", "`[T; N]`"],
]);

function primitive(name: string, language: Module["language"]): Entity | undefined {
  const [, sign, bits] = /^([ui])(8|16|32|64|128|256|size)$/.exec(name) ?? [];
  if (bits && (language === "fe" || (sign === "u" && bits !== "128" && bits !== "size"))) {
    return { kind: "primitive", type: integer(bits === "size" ? 256 : Number(bits), sign === "i") };
  }
  if (
    name === "StorageMap" ||
    (name === "String" && language === "fe") ||
    (name === "ContractCaller" && language === "sw")
  )
    return { kind: "generic", name };
  const type = [BOOL, ADDRESS, ...(language === "sw" ? [B256, CONTRACT_ID] : [])].find((own) => show(own) === name);
  return type && { kind: "primitive", type };
}

export class Modules {
  readonly all: Module[] = [];
  readonly impls: ImplItem[] = [];
  readonly traits: TraitItem[] = [];
  readonly root: Module;
  private readonly owners = new Map<Declared, Module>();
  private readonly names = new Map<Module, Map<string, Item>>();
  private readonly files = new Map<string, Module | undefined>();
  private readonly inline = new Map<ModuleItem, Module>();
  private readonly imports = new Map<UseItem, Entity | undefined>();
  private readonly containers = new Map<Declared, ImplItem | TraitItem>();
  private readonly globs = new Map<Module, Item[]>();

  constructor(
    path: string,
    text: string,
    private readonly read: FileReader,
  ) {
    this.root = this.register({ kind: "namespace", ...parseFile(path, text, false), folder: dirname(path) });
    this.files.set(join(path), this.root);
  }

  private register(module: Module): Module {
    const named = module.items.filter((item) => item.name !== "*" && item.name !== "impl" && !isTest(item));
    requireDistinct(named, "the name");
    this.names.set(module, new Map(named.map((item) => [item.name, item])));
    this.globs.set(
      module,
      module.items.filter(({ name }) => name === "*"),
    );
    this.all.push(module);
    for (const item of module.items) {
      this.owners.set(item, module);
      if ("methods" in item) for (const method of item.methods) this.containers.set(method, item);
      if (item.kind === "impl") this.impls.push(item);
      if (item.kind === "trait") this.traits.push(item);
      if ((item.kind === "module" || item.kind === "msg") && item.items) {
        const own = { parent: module, folder: join(module.folder, item.name), items: item.items };
        this.inline.set(item, this.register({ ...module, ...own, isMessageGroup: item.kind === "msg" }));
      }
    }
    return module;
  }

  private load(path: string, isLibrary: boolean, parent?: Module): Module | undefined {
    if (!this.files.has(path)) {
      const text = isLibrary ? undefined : this.read(path);
      const file = isLibrary ? libraryFile(path) : text === undefined ? undefined : parseFile(path, text, false);
      const folder = join(dirname(path), basename(path, extname(path)));
      this.files.set(path, file && this.register({ kind: "namespace", ...file, parent, folder }));
    }
    return this.files.get(path);
  }

  private child(module: Module, name: string): Module | undefined {
    return this.load(join(module.folder, `${name}.${module.language}`), module.source.isLibrary, module);
  }

  private library(file: string): Module | undefined {
    return this.load(join(libraryFolder(), file), true);
  }

  /** The names that every file sees. */
  get std(): Module | undefined {
    return this.library(`std.${this.root.language}`);
  }

  /** The part of the library that both languages use. The compiler refers to its operator traits. */
  get shared(): Module | undefined {
    return this.library("shared.fe");
  }

  ownerOf(item: Declared): Module {
    return this.owners.get(this.containerOf(item) ?? item) ?? this.root;
  }

  /** The impl or trait that holds a function. */
  containerOf(item: Declared): ImplItem | TraitItem | undefined {
    return this.containers.get(item);
  }

  /** A private name is seen by its own module and by those inside it. */
  isVisible(item: Declared, owner: Module, from: Module | undefined): boolean {
    return from !== undefined && (item.isPublic || from === owner || this.isVisible(item, owner, from.parent));
  }

  /** What an import or a module declaration stands for. Nothing, while the import is itself being resolved. */
  follow(item: Item): Entity | undefined {
    const module = this.ownerOf(item);
    if (item.kind === "module" || item.kind === "msg") {
      const missing = () => fail(item.span, `cannot find ${join(module.folder, item.name)}.${module.language}`);
      return this.inline.get(item) ?? this.child(module, item.name) ?? missing();
    }
    if (item.kind !== "use") return item as Entity;
    if (!this.imports.has(item)) {
      this.imports.set(item, undefined);
      const { entity, rest } = this.resolve(item.path, module);
      if (rest[0]) fail(rest[0].span, `cannot find \`${rest[0].name}\` to import`);
      this.imports.set(item, entity);
    }
    return this.imports.get(item);
  }

  private member(owner: Entity, segment: Segment, from: Module, seen = new Set<Entity>()): Entity | undefined {
    if (owner.kind === "enum") {
      const index = owner.variants.findIndex(({ name }) => name === segment.name);
      return index < 0 ? undefined : { kind: "variant", owner, index };
    }
    if (owner.kind !== "namespace" || seen.has(owner)) return undefined;
    seen.add(owner);
    const item = this.names.get(owner)?.get(segment.name);
    const own = item && this.isVisible(item, owner, from) ? this.follow(item) : undefined;
    if (own) return own;
    const globs = this.globs.get(owner)?.filter((glob) => this.isVisible(glob, owner, from)) ?? [];
    const found = globs.flatMap((glob) => {
      const source = this.follow(glob);
      return (source && this.member(source, segment, owner, seen)) ?? [];
    });
    const identity = (entity: Entity) => (entity.kind === "variant" ? entity.owner : entity);
    if (new Set(found.map(identity)).size > 1) fail(segment.span, `two \`*\` imports provide \`${segment.name}\``);
    return found[0];
  }

  /** What a single name means inside `module`, leaving aside other files. */
  lookUp(segment: Segment, module: Module): Entity | undefined {
    if (module.isMessageGroup && module.parent) return this.lookUp(segment, module.parent);
    const own = this.member(module, segment, module) ?? primitive(segment.name, module.language);
    return own ?? (this.std && this.member(this.std, segment, module));
  }

  private packageNamed(name: string, module: Module): Module | undefined {
    if (name === "self") return module;
    if (name === "super") return module.parent;
    if (name === "crate" || name === "ingot") return this.root;
    if (this.names.get(module)?.get(name)?.kind === "module") return undefined;
    if (name === "core") return this.std;
    if (LIBRARIES.has(name)) return this.library(`${LIBRARIES.get(name)}.${this.root.language}`);
    return module.source.isLibrary && (name === "shared" || name === "intrinsics")
      ? this.library(`${name}.fe`)
      : undefined;
  }

  /** Follows a path through modules and to a variant. What is left names a member of the type or trait reached. */
  resolve(path: Path, from: Module): { entity: Entity; segment: Segment; rest: Path } {
    let segment = nth(path, 0);
    let entity =
      this.packageNamed(segment.name, from) ??
      this.lookUp(segment, from) ??
      this.child(from, segment.name) ??
      this.child(from.parent ?? from, segment.name) ??
      this.child(this.root, segment.name) ??
      this.missing(segment, from, path.length > 1);
    let at = 1;
    for (let next = path[at]; next; next = path[++at]) {
      const hasMore = at + 1 < path.length;
      const found =
        entity.kind === "namespace" ? this.step(entity, next, from, hasMore) : this.member(entity, next, from);
      if (!found) break;
      // `Option<u8>::None` gives its type arguments to the enum.
      segment = entity.kind === "enum" && next.args.length === 0 ? segment : next;
      entity = found;
    }
    return { entity, segment, rest: path.slice(at) };
  }

  private step(module: Module, segment: Segment, from: Module, hasMore: boolean): Entity {
    const { name, span } = segment;
    const isStd = module === this.std;
    if (isStd && hasMore && STD_MODULES.has(name)) return module;
    const found = name === "super" ? module.parent : this.member(module, segment, from);
    if (found) return found;
    if (isStd && from !== module) {
      const other = STD_MODULES.has(name) ? module : primitive(name, module.language);
      return other ?? unsupported(span, `\`${name}\` of the standard library`);
    }
    const hidden = this.names.get(module)?.get(name);
    if (hidden && !this.isVisible(hidden, module, from)) fail(span, `\`${name}\` is private; declare it \`pub\``);
    return this.child(module, name) ?? this.missing(segment, module, false);
  }

  private missing(segment: Segment, module: Module, mayBeFile: boolean): never {
    const { name, span } = segment;
    refuseIfMissingFromStd(segment);
    const newer = module.language === "fe" && RENAMED_IN_FE.get(name);
    if (newer) fail(span, `\`${name}\` is older Fe; today it is ${newer}`);
    const known = [module, this.std].flatMap((scope) => [...((scope && this.names.get(scope)?.keys()) ?? [])]);
    const isFileName = mayBeFile && /^[a-z]/.test(name);
    const file = isFileName ? `, and there is no file ${join(module.folder, name)}.${module.language}` : "";
    fail(
      span,
      `cannot find \`${name}\`${file}.${didYouMean(
        name,
        known.filter((other) => other !== name),
      )}`,
    );
  }
}
