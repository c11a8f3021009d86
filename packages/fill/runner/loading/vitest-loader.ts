/** Runs the user's modules on a worker, through vitest's runtime. */
import { existsSync } from "node:fs";
import { type RunnerTask, type RunnerTestFile, test, type WorkerGlobalState } from "vitest";
import type { runBaseTests } from "vitest/worker";
import { type ModuleFault, type ModuleLoader, unhandledFault } from "./module-loader.js";

type Fetch = (...args: Parameters<WorkerGlobalState["rpc"]["fetch"]>) => Promise<unknown>;

function faultsOf(task: RunnerTask): ModuleFault[] {
  const name = "filepath" in task ? undefined : task.name;
  const own = (task.result?.errors ?? []).map((error) => ({ error, task: name }));
  return "tasks" in task ? [...own, ...task.tasks.flatMap(faultsOf)] : own;
}

const MOST_REMEMBERED_MODULES = 128;

/** Shared helpers run again for each test file, but their code need not come from the main thread each time. */
function remembered(fetch: Fetch): Fetch {
  const modules = new Map<string, ReturnType<Fetch>>();
  return (url, ...rest) => {
    // Only a path means the same module whichever file imports it.
    if (!url.startsWith("/")) return fetch(url, ...rest);
    const module = modules.get(url) ?? fetch(url, ...rest);
    modules.delete(url);
    modules.set(url, module);
    if (modules.size > MOST_REMEMBERED_MODULES) modules.delete(modules.keys().next().value as string);
    return module;
  };
}

export class VitestLoader implements ModuleLoader {
  #files: RunnerTestFile[] = [];
  #unhandled: ModuleFault[] = [];
  /** Modules that stay loaded from file to file. */
  #kept = new Set<string>();

  constructor(
    private readonly state: WorkerGlobalState,
    private readonly runTests: () => ReturnType<typeof runBaseTests>,
  ) {
    const { rpc: main } = state;
    // Results stay on this thread. vitest's main thread would keep every one of them until the end.
    const local: Record<string | symbol, unknown> = {
      fetch: remembered(main.fetch),
      onQueued: () => {},
      onTaskUpdate: () => {},
      onCollected: (files: RunnerTestFile[]) => this.#files.push(...files),
      onUnhandledError: (error: unknown, kind: string) => this.#unhandled.push(unhandledFault(error, kind)),
    };
    state.rpc = new Proxy(state.rpc, { get: (rpc, method) => local[method] ?? Reflect.get(rpc, method) });
  }

  test(name: string, run: () => Promise<void>): void {
    test(name, run);
  }

  async run(filepath: string): Promise<ModuleFault[]> {
    this.state.ctx.files = [{ filepath, testLocations: undefined }];
    await this.runTests();
    // Node reports a rejection that nobody handled only on the next turn of its loop.
    await new Promise(setImmediate);
    return [...this.#files.splice(0).flatMap(faultsOf), ...this.#unhandled.splice(0)];
  }

  keep(): void {
    this.#kept = new Set(this.#userModules().map(({ id }) => id));
  }

  release(): string[] {
    const modules = this.#userModules();
    for (const module of modules) if (!this.#kept.has(module.id)) this.state.evaluatedModules.invalidateModule(module);
    return modules.map(({ file }) => file).filter((file) => existsSync(file));
  }

  #userModules() {
    return [...this.state.evaluatedModules.idToModuleMap.values()].filter(({ meta }) => meta && "code" in meta);
  }
}
