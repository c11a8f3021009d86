/**
 * Runs the user's modules as V8's own, which spares a fill the start and the round trips of vitest. A file is linked
 * whole before any of it runs, so one that turns out to need vitest has done nothing yet.
 */
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import vm from "node:vm";
import { mapStackTraces, type PlainScript, plainScript } from "../../../project/index.js";
import { BoundedCache, InputError } from "../../../support/index.js";
import { type ModuleFault, type ModuleLoader, unhandledFault } from "./module-loader.js";
import { resolveImport } from "./resolve-import.js";

const MOST_REMEMBERED_MODULES = 128;

function needsVitest(): never {
  throw new Error("the module needs vitest");
}

async function libraryModule(url: string): Promise<vm.Module> {
  const exports: Record<string, unknown> = await import(url);
  const module = new vm.SyntheticModule(Object.keys(exports), () => {
    for (const [name, value] of Object.entries(exports)) module.setExport(name, value);
  });
  return module;
}

function ownModule(path: string, { code }: PlainScript): vm.Module {
  const names = { url: pathToFileURL(path).href, filename: resolve(path), dirname: resolve(dirname(path)) };
  return new vm.SourceTextModule(code, {
    identifier: path,
    initializeImportMeta: (meta) => Object.assign(meta, names),
  });
}

export class PlainLoader implements ModuleLoader {
  readonly #modules = new Map<string, vm.Module>();
  readonly #scripts = new Map<string, PlainScript>();
  #kept = new Set<string>();
  readonly #libraries = new BoundedCache(MOST_REMEMBERED_MODULES, libraryModule);
  /** Shared helpers run again for each test file, but are transformed once. */
  readonly #helpers = new BoundedCache(MOST_REMEMBERED_MODULES, plainScript);
  readonly #imports = new BoundedCache(16 * MOST_REMEMBERED_MODULES, (key: string) =>
    resolveImport(...(key.split("\0") as [specifier: string, importer: string])),
  );
  /** Undefined once the file has loaded. */
  #tests: (() => Promise<void>)[] | undefined;
  readonly #unhandled: ModuleFault[] = [];

  constructor() {
    mapStackTraces(this.#scripts);
    this.#catchUnhandled("uncaughtException", "Uncaught Exception");
    this.#catchUnhandled("unhandledRejection", "Unhandled Rejection");
  }

  test(name: string, run: () => Promise<void>): void {
    if (this.#tests === undefined) throw new InputError(`the test "${name}" is defined inside another test`);
    this.#tests.push(run);
  }

  async run(path: string): Promise<ModuleFault[] | "needs vitest"> {
    const module = await this.#link(path).catch(() => undefined);
    if (module === undefined) return "needs vitest";
    const faults: ModuleFault[] = [];
    try {
      for (const run of await this.#collectTests(module)) await run();
    } catch (error) {
      faults.push({ error });
    }
    // Node reports a rejection that nobody handled only on the next turn of its loop.
    await new Promise(setImmediate);
    return [...faults, ...this.#unhandled.splice(0)];
  }

  keep(): void {
    this.#kept = new Set(this.#modules.keys());
  }

  release(): string[] {
    const paths = [...this.#modules.keys()];
    for (const path of paths.filter((path) => !this.#kept.has(path))) {
      this.#modules.delete(path);
      this.#scripts.delete(path);
    }
    return paths;
  }

  #catchUnhandled(event: string, kind: string): void {
    process.on(event, (error) => {
      // A test that listens too handles it itself.
      if (process.listenerCount(event) === 1) this.#unhandled.push(unhandledFault(error, kind));
    });
  }

  async #collectTests(module: vm.Module): Promise<(() => Promise<void>)[]> {
    this.#tests = [];
    try {
      await module.evaluate();
      return this.#tests;
    } finally {
      this.#tests = undefined;
    }
  }

  async #link(entry: string): Promise<vm.Module> {
    // Apart until all is linked: after a fault, the rest of a link may go on for a while.
    const added = new Map<string, { readonly module: vm.Module; readonly script: PlainScript }>();
    const moduleOf = (path: string): vm.Module => {
      const known = this.#modules.get(path) ?? added.get(path)?.module;
      if (known) return known;
      const script = (path === entry ? plainScript(path) : this.#helpers.get(path)) ?? needsVitest();
      const module = ownModule(path, script);
      added.set(path, { module, script });
      return module;
    };
    const root = moduleOf(entry);
    await root.link((specifier, { identifier }) => {
      const imported = this.#imports.get(`${specifier}\0${identifier}`) ?? needsVitest();
      return "path" in imported ? moduleOf(imported.path) : this.#libraries.get(imported.library);
    });
    for (const [path, { module, script }] of added) {
      this.#modules.set(path, module);
      this.#scripts.set(path, script);
    }
    return root;
  }
}
