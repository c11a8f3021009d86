/** `evmfill build`: writes a file's contracts as init code and ABI. */
import { mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { allForks, type Fork, getFork } from "../../forks/index.js";
import { InputError, inContext, refuseOverwriting, writing } from "../../support/index.js";
import { bytesToHex } from "../../types/index.js";
import { compileContracts } from "./compile-contracts.js";
import type { LogPanicValues } from "./panic-logging.js";
import { requireRunnable } from "./solidity/runnable.js";

export interface BuildFlags {
  readonly output: string;
  readonly overwrite?: boolean;
  readonly fork?: string;
  readonly release?: boolean;
  readonly optimize?: boolean;
  readonly logPanicValues?: LogPanicValues;
}

export interface Built {
  readonly warnings: readonly string[];
  readonly contracts: readonly { name: string; folder: string; codeSize: number }[];
}

function checkOutput({ output, overwrite }: BuildFlags): void {
  const found = statSync(output, { throwIfNoEntry: false });
  if (found && !found.isDirectory()) throw new InputError(`${output}: is a file, not a folder`);
  if (found && !overwrite && readdirSync(output).length > 0) {
    throw new InputError(`${output}: the folder is not empty; use --overwrite to write into it`);
  }
}

/** Nothing is written unless the whole file compiles, and no file but a contract's own two is touched. */
export async function buildFile(file: string, flags: BuildFlags): Promise<Built> {
  const fork = flags.fork
    ? getFork(flags.fork).transitionsFrom()
    : (allForks().findLast((known) => known.isDeployed()) as Fork);
  const { release, logPanicValues, optimize } = flags;
  const { contracts, warnings, language } = await compileContracts(file, { fork, release, logPanicValues, optimize });
  if (contracts.length === 0) throw new InputError(`${file}: it compiles, but holds no contract to write`);
  for (const contract of contracts) inContext(file, () => requireRunnable(contract, fork));
  checkOutput(flags);
  const files = contracts.flatMap(({ name, abi, errorCodes, initCode }) => [
    { path: join(flags.output, name, `${name}.bin`), text: bytesToHex(initCode).slice(2) },
    {
      path: join(flags.output, name, `${name}_abi.json`),
      text: `${JSON.stringify(language === "sw" ? { abi, errorCodes } : abi, null, 2)}\n`,
    },
  ]);
  for (const { path } of files) refuseOverwriting({ "--output": path }, () => [file]);
  for (const { path, text } of files) {
    writing(path, () => {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    });
  }
  return {
    warnings,
    contracts: contracts.map(({ name, runtimeCode }) => ({
      name,
      folder: join(flags.output, name),
      codeSize: runtimeCode.length,
    })),
  };
}
