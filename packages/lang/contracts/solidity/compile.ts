/** Compiles a `.sol` file with solc. */
import { allForks, type Fork } from "../../../forks/index.js";
import { InputError, inContext, messageOf } from "../../../support/index.js";
import { type Solc, solcFor } from "../../yul/solc.js";
import type { Compilation, CompileOptions } from "../compiled-contract.js";
import type { FileReader } from "../file-reader.js";
import { withSoundStrings } from "./encoding.js";
import { readImport, remappingsFor, unitName } from "./imports.js";
import { solidityContract } from "./output.js";

interface Output {
  readonly errors?: readonly { severity: string; message: string; formattedMessage?: string }[];
  readonly contracts?: Record<string, Record<string, BuiltContract> | undefined>;
}

interface BuiltContract {
  readonly abi: readonly { type: string }[];
  readonly storageLayout?: unknown;
  readonly evm: { bytecode: unknown; deployedBytecode: { object: string } };
}

const OUTPUTS = ["abi", "storageLayout", "evm.bytecode.object", "evm.deployedBytecode.object"];
/** A library's code starts by comparing its address with a constant. */
const LIBRARY_START = `73${"0".repeat(40)}3014`;

/** Forks that solc does not tell apart share one run. */
const runs = new Map<string, { output: Output; imports: Map<string, string | undefined> }>();

function isAtLeast(solc: Solc, version: string): boolean {
  return solc.version().localeCompare(version, "en", { numeric: true }) >= 0;
}

/** The fork's own EVM version, or the last before it that this solc knows. */
function evmVersionFor(fork: Fork, solc: Solc): string {
  if (isAtLeast(solc, fork.solcMinVersion())) return fork.solcName();
  const known = allForks().findLast((earlier) => isAtLeast(solc, earlier.solcMinVersion()));
  return known?.solcName() ?? "homestead";
}

function run(solc: Solc, input: object, find: FileReader): Output {
  const json = JSON.stringify(input);
  const key = solc.version() + json;
  const earlier = runs.get(key);
  if (earlier && [...earlier.imports].every(([name, text]) => find(name) === text)) return earlier.output;
  const imports = new Map<string, string | undefined>();
  const load = (name: string) => {
    // An exception must not unwind through solc.
    try {
      const contents = imports.set(name, undefined).set(name, find(name)).get(name);
      return contents === undefined
        ? { error: "there is no such file" }
        : { contents: withSoundStrings(name, contents) };
    } catch (error) {
      return { error: messageOf(error) };
    }
  };
  const output = JSON.parse(solc.compile(json, { import: load })) as Output;
  runs.set(key, { output, imports });
  return output;
}

export function compileSolidityFile(
  path: string,
  text: string,
  read: FileReader,
  options: CompileOptions,
): Compilation {
  const solc = inContext(path, () => solcFor(path));
  const version = solc.version().replace(/\+.*/, "");
  if (!isAtLeast(solc, "0.6.0")) throw new InputError(`${path}: solc ${version} is too old; build an artefact with it`);
  const name = unitName(path);
  const evmVersion = evmVersionFor(options.fork, solc);
  const settings = {
    evmVersion,
    optimizer: { enabled: options.optimize ?? false },
    remappings: remappingsFor(path, read),
    // The hash covers the files' paths, so it would make a fixture depend on the machine.
    metadata: { bytecodeHash: "none" },
    outputSelection: { [name]: { "*": OUTPUTS } },
  };
  const input = { language: "Solidity", sources: { [name]: { content: withSoundStrings(path, text) } }, settings };
  const { errors = [], contracts } = run(solc, input, (imported) => readImport(imported, path, read));
  const messages = (severity: string) =>
    errors
      .filter((error) => error.severity === severity)
      .map(({ formattedMessage, message }) => (formattedMessage ?? message).replaceAll(`${unitName(".")}/`, "").trim());
  const [error] = messages("error");
  if (error) throw new InputError(`${path}: solc ${version}, compiling for ${evmVersion}: ${error}`);
  return {
    language: "sol",
    contracts: Object.entries(contracts?.[name] ?? {}).flatMap(([contract, { abi, storageLayout, evm }]) => {
      const isInlined =
        evm.deployedBytecode.object.startsWith(LIBRARY_START) && !abi.some(({ type }) => type === "function");
      return (!isInlined && solidityContract(contract, { abi, storageLayout, ...evm })) || [];
    }),
    warnings: messages("warning").map((warning) => warning.replace(/^Warning: /, "")),
  };
}
