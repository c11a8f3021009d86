export interface ModuleFault {
  readonly error: unknown;
  /** The `describe` or `test` block, where it was in one. */
  readonly task?: string;
}

/** Runs the user's modules on a worker. */
export interface ModuleLoader {
  /** Adds a test to the file that is loading. */
  test(name: string, run: () => Promise<void>): void;
  /** Imports a file, runs its tests, and gives what went wrong. A file that needs vitest may be left alone. */
  run(path: string): Promise<ModuleFault[] | "needs vitest">;
  /** Keeps the modules loaded so far for good: the config file must run once only. */
  keep(): void;
  /**
   * Gives the paths of the user's modules, and forgets all but the kept ones. So state in a shared helper starts afresh
   * for each file, and output does not depend on which files a worker happened to run before.
   */
  release(): string[];
}

/** An error that nothing caught, named by its kind. */
export function unhandledFault(error: unknown, kind: string): ModuleFault {
  const { name, message = error, stack } = Object(error);
  return { error: { name, stack, message: `${kind}: ${message}` } };
}
