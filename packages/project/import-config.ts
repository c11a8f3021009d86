/** Runs a config file on the main thread. */
import { relative } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, inContext, packagePath } from "../support/index.js";
import { type ParsedConfig, parseConfig } from "./config.js";
import { describeError } from "./describe-error.js";
import { mapStackTraces, plainScript } from "./typescript.js";
import { openVitest } from "./vitest-host.js";

type ConfigModule = { readonly default?: unknown };

/** As the types' removal prints it. */
const EVMFILL_IMPORT = /^import \{ ([\w ,]*) \} from "evmfill";$/gm;
const OTHER_IMPORT = /\bimport\b|\bfrom\s*["']/;

/** Most config files import only evmfill, and run far sooner than vitest starts. Undefined for any other. */
async function importAlone(file: string, explain: (error: unknown) => never): Promise<ConfigModule | undefined> {
  const script = plainScript(file);
  // V8 ignores a source URL that has a space or a quote.
  if (!script || /[\s"']/.test(file) || OTHER_IMPORT.test(script.code.replace(EVMFILL_IMPORT, ""))) return undefined;
  const { href } = pathToFileURL(packagePath("dist/index.js"));
  const code = script.code.replace(EVMFILL_IMPORT, (_, names) => `import { ${names} } from ${JSON.stringify(href)};`);
  const unmap = mapStackTraces(new Map([[file, script]]));
  const url = `data:text/javascript,${encodeURIComponent(`${code}\n//# sourceURL=${file}`)}`;
  return import(url).catch(explain).finally(unmap);
}

async function importByVitest(root: string, file: string, explain: (error: unknown) => never): Promise<ConfigModule> {
  const vitest = await openVitest(root);
  try {
    return await vitest.import<ConfigModule>(file).catch(explain);
  } finally {
    await vitest.close();
  }
}

export async function importConfig(root: string, file: string): Promise<ParsedConfig> {
  const name = relative(root, file);
  const explain = (error: unknown): never => {
    throw new InputError(`${name}: ${describeError(error, root)}`);
  };
  const module = (await importAlone(file, explain)) ?? (await importByVitest(root, file, explain));
  return inContext(name, () => parseConfig(module.default ?? {}));
}
