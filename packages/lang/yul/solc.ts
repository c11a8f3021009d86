/** Yul and Solidity through the npm package `solc`, an optional dependency that is loaded on first use. */
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { BoundedCache, didYouMean, InputError, lazy, lazyModule } from "../../support/index.js";
import { hexToBytes } from "../../types/index.js";
import { SourceError } from "../source-error.js";

/** The version that ethereum/tests was filled with. Another one gives other bytes. */
const SOLC_VERSION = "0.8.21";
const SOURCE_NAME = "source";

/** solc's names for the forks that it tells apart, oldest first. */
const EVM_VERSIONS = [
  "homestead",
  "tangerineWhistle",
  "spuriousDragon",
  "byzantium",
  "constantinople",
  "petersburg",
  "istanbul",
  "berlin",
  "london",
  "paris",
  "shanghai",
] as const;

/** Forks that this solc does not know. Code for its newest version runs on them. */
const LATER_VERSIONS = ["cancun", "prague", "osaka", "amsterdam"];

type EvmVersion = (typeof EVM_VERSIONS)[number];

export interface Solc {
  version(): string;
  compile(input: string, callbacks?: { import(path: string): { contents: string } | { error: string } }): string;
}

interface Compiled {
  readonly evm: Record<string, { readonly object: string } | undefined>;
}

interface SolcOutput {
  readonly errors?: { severity: string; message: string; sourceLocation?: { start: number } }[];
  readonly contracts?: Record<string, Record<string, Compiled> | undefined>;
}

const solcModule = lazyModule<Solc>("solc");

const REMEDY = `Install it with: npm install --save-exact solc@${SOLC_VERSION}`;

function load(module: () => Solc): Solc {
  const listeners = process.listeners("unhandledRejection");
  let solc: Solc;
  try {
    solc = module();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    throw new InputError(`Yul and Solidity need the optional package solc, which is not installed. ${REMEDY}`);
  }
  // solc installs a handler that would turn any test's stray rejection into a crash.
  for (const added of process.listeners("unhandledRejection")) {
    if (!listeners.includes(added)) process.off("unhandledRejection", added);
  }
  return solc;
}

/** The solc of the project that holds `file`, whatever its version, or else ours. */
export function solcFor(file: string): Solc {
  const require = createRequire(resolve(file));
  const isInstalled = require.resolve.paths("solc")?.some((folder) => existsSync(join(folder, "solc")));
  return load(isInstalled ? () => require("solc") as Solc : solcModule);
}

const loadSolc = lazy((): Solc => {
  const solc = load(solcModule);
  if (!solc.version().startsWith(`${SOLC_VERSION}+`)) {
    throw new InputError(`Yul and Solidity need solc ${SOLC_VERSION}, but ${solc.version()} is installed. ${REMEDY}`);
  }
  return solc;
});

const solcRuntime = lazyModule<{ HEAPU8: Uint8Array }>("solc/soljson.js");

/**
 * This solc's JSON interface gives no code for Yul that draws a warning (https://github.com/argotorg/solidity/issues/15397),
 * and `selfdestruct` always draws one. No setting turns it off and no other spelling gives the same bytes, so the name
 * that the warning looks for is hidden in the compiler's memory for the length of one call.
 */
function withoutSelfdestructWarning<T>(compile: () => T): T {
  loadSolc();
  // Asked for each time, since the memory moves when it grows.
  const memory = () => Buffer.from(solcRuntime().HEAPU8.buffer);
  const found = memory().indexOf("\0selfdestruct\0");
  if (found === -1) return compile();
  const at = found + 1;
  memory().write("?", at);
  try {
    return compile();
  } finally {
    memory().write("s", at);
  }
}

// A test is defined anew for each fork and format, so the same source comes back many times.
const outputs = new BoundedCache<string, SolcOutput>(256, (input) => JSON.parse(loadSolc().compile(input)));

export function parseEvmVersion(name: string): EvmVersion {
  if (LATER_VERSIONS.includes(name.toLowerCase())) return "shanghai";
  const version = EVM_VERSIONS.find((known) => known.toLowerCase() === name.toLowerCase());
  if (version) return version;
  const known = [...EVM_VERSIONS, ...LATER_VERSIONS];
  throw new InputError(`unknown EVM version "${name}".${didYouMean(name, known) || ` Known: ${known.join(", ")}.`}`);
}

/** The bytes of `artifact` for each contract in the source, by name. */
function compile(language: "Yul" | "Solidity", source: string, artifact: string, settings: object) {
  const input = {
    language,
    sources: { [SOURCE_NAME]: { content: source } },
    settings: { ...settings, outputSelection: { "*": { "*": [`evm.${artifact}.object`] } } },
  };
  const { errors, contracts } = outputs.get(JSON.stringify(input));
  const error = errors?.find(({ severity }) => severity === "error") ?? (contracts ? undefined : errors?.[0]);
  if (error) {
    const start = error.sourceLocation?.start;
    // An error with no place has no location, or one that starts at -1.
    if (start === undefined || start < 0) throw new InputError(`${language}: ${error.message}`);
    // solc counts bytes, not characters.
    throw new SourceError(language, source, Buffer.from(source).toString("utf8", 0, start).length, error.message);
  }
  const code = new Map<string, Uint8Array>();
  for (const [name, { evm }] of Object.entries(contracts?.[SOURCE_NAME] ?? {})) {
    const digits = evm[artifact]?.object ?? "";
    if (digits.includes("_")) throw new InputError(`${language}: ${name} needs a library to be linked in`);
    code.set(name, hexToBytes(`0x${digits}`));
  }
  return code;
}

interface YulSettings {
  readonly evmVersion?: EvmVersion;
  /** Turns on solc's optimiser with no Yul steps, which only improves stack layout and peepholes. */
  readonly optimize: boolean;
}

export function compileYul(source: string, { evmVersion, optimize }: YulSettings): Uint8Array {
  const optimizer = { enabled: true, details: { yul: true, yulDetails: { optimizerSteps: ":" } } };
  const settings = { evmVersion, ...(optimize && { optimizer }) };
  const [code] = withoutSelfdestructWarning(() => compile("Yul", source, "bytecode", settings)).values();
  if (!code) throw new InputError("Yul: the source holds no code");
  return code;
}

/** The runtime code of each contract, by name, with no optimiser. */
export function compileSolidity(source: string, evmVersion?: EvmVersion): Map<string, Uint8Array> {
  return compile("Solidity", source, "deployedBytecode", { evmVersion });
}
