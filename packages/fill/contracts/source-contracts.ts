/** The calls with which a test compiles a contract, or reads a built one, and deploys it. */
import { existsSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Fork } from "../../forks/index.js";
import {
  type Compilation,
  type CompiledContract,
  compileContracts,
  LOG_PANIC_VALUES,
  type LogPanicValues,
  readIfPresent,
  requireRunnable,
} from "../../lang/index.js";
import { badValue, InputError, inContext, parseBoolean, parseString, warn } from "../../support/index.js";
import { bytesToHex, equalBytes, type Hex, hexToBytes, type Quantity } from "../../types/index.js";
import { callerOf } from "../authoring/source-location.js";
import { Eoa } from "../spec/eoa.js";
import { type Pre, PreState } from "../spec/pre.js";
import { checkSpec, ifGiven, parseUint256 } from "../spec/values.js";
import { CompiledSource, DeployedSource } from "./contract-handle.js";
import { deploy } from "./deploy.js";
import { explainRevertsOf } from "./reverts.js";
import { type ContractValue, unknownName } from "./values.js";

export interface SourceOptions {
  /** Which contract, when the file has several. */
  readonly name?: string;
  /** Sway: changes the default of `logPanicValues` from `always` to `only_non_unit`. */
  readonly release?: boolean;
  readonly logPanicValues?: LogPanicValues;
  /** Solidity: turns on the optimiser. */
  readonly optimize?: boolean;
}

export interface DeployOptions extends SourceOptions {
  /** The constructor's arguments. */
  readonly args?: readonly ContractValue[];
  /** The caller that the constructor sees. The account itself is not changed. */
  readonly deployer?: Eoa;
  /** Ether for the constructor. */
  readonly value?: Quantity;
}

const SOURCE_KEYS = ["name", "release", "logPanicValues", "optimize"];
const DEFAULT_DEPLOYER_KEY = `0x${"de".repeat(32)}` as const;

/** Each compilation, with the text of every file that it read or looked for. */
const compilations = new Map<string, { compilation: Compilation; texts: Map<string, string | undefined> }>();

async function compileOnce(
  path: string,
  fork: Fork,
  { release, logPanicValues, optimize }: SourceOptions,
): Promise<Compilation> {
  const key = JSON.stringify([path, fork.name(), release, logPanicValues, optimize]);
  const cached = compilations.get(key);
  if (cached && [...cached.texts].every(([file, text]) => readIfPresent(file) === text)) return cached.compilation;
  const texts = new Map<string, string | undefined>();
  const readFile = (file: string) => texts.set(file, readIfPresent(file)).get(file);
  const compilation = await compileContracts(path, { fork, release, logPanicValues, optimize, readFile });
  compilation.contracts.forEach(explainRevertsOf);
  compilations.set(key, { compilation, texts });
  return compilation;
}

const deployedForms = new WeakMap<CompiledContract, Map<Hex, CompiledContract>>();

/** A Solidity constructor writes its immutables into the code, so each deployment may have its own. */
function withCode(compiled: CompiledContract, runtimeCode: Uint8Array): CompiledContract {
  if (equalBytes(compiled.runtimeCode, runtimeCode)) return compiled;
  const forms = deployedForms.get(compiled) ?? new Map<Hex, CompiledContract>();
  const form = forms.get(bytesToHex(runtimeCode)) ?? { ...compiled, runtimeCode };
  deployedForms.set(compiled, forms.set(bytesToHex(runtimeCode), form));
  explainRevertsOf(form);
  return form;
}

/** A relative path starts at the calling file's folder, or failing that at the working folder. */
function locate(file: string | URL, caller: string): string {
  const path = file instanceof URL ? fileURLToPath(file) : parseString(file, "the contract's file");
  const beside = resolve(dirname(caller), path);
  return relative(process.cwd(), existsSync(beside) || !existsSync(path) ? beside : path);
}

async function compile(fork: Fork, path: string, options: SourceOptions): Promise<CompiledContract> {
  if (!(fork instanceof Fork)) throw badValue(`${path}: fork`, "the test's fork, as in `{ pre, fork }`", fork);
  const { name, release, logPanicValues } = options;
  ifGiven(release, `${path}: release`, parseBoolean);
  ifGiven(options.optimize, `${path}: optimize`, parseBoolean);
  if (logPanicValues !== undefined && !LOG_PANIC_VALUES.includes(logPanicValues)) {
    throw badValue(`${path}: logPanicValues`, `one of ${LOG_PANIC_VALUES.join(", ")}`, logPanicValues);
  }
  // Code in `pre` must run from the first block of a transition.
  const { contracts, divergences = [] } = await compileOnce(path, fork.transitionsFrom(), options);
  for (const divergence of divergences) warn(divergence);
  const names = contracts.map((contract) => contract.name);
  const [found, other] = contracts.filter((contract) => name === undefined || contract.name === name);
  if (other)
    throw new InputError(`${path} has several contracts; give the option \`name\`, one of ${names.join(", ")}`);
  if (!found)
    throw name === undefined ? new InputError(`${path} has no contract`) : unknownName(path, "contract", name, names);
  inContext(path, () => requireRunnable(found, fork.transitionsFrom()));
  return found;
}

/** Compiles a `.fe`, `.sw` or `.sol` file, or reads an artefact, for a test that creates the contract itself. */
export async function compileSource(
  { fork }: { readonly fork: Fork },
  file: string | URL,
  options: SourceOptions = {},
): Promise<CompiledSource> {
  const path = locate(file, callerOf(compileSource).file);
  checkSpec(options, SOURCE_KEYS, `${path}: options`);
  return new CompiledSource(await compile(fork, path, options));
}

/** As `compileSource`, and then runs the constructor and puts the contract into `pre`. */
export async function deploySource(
  { pre, fork }: { readonly pre: Pre; readonly fork: Fork },
  file: string | URL,
  options: DeployOptions = {},
): Promise<DeployedSource> {
  const path = locate(file, callerOf(deploySource).file);
  checkSpec(options, [...SOURCE_KEYS, "args", "deployer", "value"], `${path}: options`);
  const { args = [], deployer = new Eoa(DEFAULT_DEPLOYER_KEY), value = 0 } = options;
  if (!(pre instanceof PreState)) throw badValue(`${path}: pre`, "the test's `pre`, as in `{ pre, fork }`", pre);
  if (!(deployer instanceof Eoa)) throw badValue(`${path}: deployer`, "an account from `pre.fundEoa`", deployer);
  if (!Array.isArray(args)) throw badValue(`${path}: args`, "a list", args);
  const compiled = await compile(fork, path, options);
  return inContext(path, () => {
    const initCode = hexToBytes(new CompiledSource(compiled).initCode(...args));
    const creation = {
      fork: fork.transitionsFrom(),
      deployer,
      initCode,
      value: parseUint256(value, "value"),
      label: compiled.name,
    };
    const { address, account } = deploy(pre, creation);
    return new DeployedSource(withCode(compiled, account.code), address, account.storage);
  });
}
