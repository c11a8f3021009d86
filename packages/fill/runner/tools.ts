/** The transition tool that the flags ask for, and the record of its work. */
import { existsSync, mkdirSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { findBinary, notFoundMessage } from "../../clients/index.js";
import { safeName } from "../../fixtures/index.js";
import { InputError, writeJsonFile, writing } from "../../support/index.js";
import { builtinTool, type CompiledTierMode, setCompiledTier, type TransitionTool } from "../../vm/index.js";
import { crossChecked, externalTool, fileTracer, transitionInputToJson, transitionOutputToJson } from "../t8n/index.js";
import type { FillOptions } from "../test-case.js";
import type { SelectedCase } from "./selection.js";

/** Named as the flags are. */
export interface ToolOptions {
  readonly evmBin?: string;
  readonly crossCheck?: string;
  readonly compiledTier?: CompiledTierMode;
  readonly evmDumpDir?: string;
  readonly traces?: boolean;
}

function toolNamed(name: string): TransitionTool {
  const binary = findBinary(name);
  if (binary === undefined) throw new InputError(notFoundMessage(name));
  return externalTool(binary);
}

/** Sets this thread's VM up. Throws when a binary is missing or of an unknown kind. */
export function createTool({ evmBin, crossCheck, compiledTier = "auto" }: ToolOptions): TransitionTool {
  setCompiledTier(compiledTier);
  const primary = evmBin === undefined ? builtinTool : toolNamed(evmBin);
  return crossCheck === undefined ? primary : crossChecked(primary, toolNamed(crossCheck));
}

const TRANSITION_FILE = /^((alloc|env|result)\.json|txs\.rlp)$/;
const TRACE_FILE = /^trace-\d+-0x[\da-f]{64}\.jsonl$/;
const DUMP_FOLDER = /^(state|block-\d+|input|output)$/;

/** Removes what an earlier run saved, and leaves what its reader has put beside it. */
function removeDumps(folder: string): void {
  if (!existsSync(folder)) return;
  const holdsTransition = ["input", "output"].includes(basename(folder));
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory() && DUMP_FOLDER.test(entry.name)) removeDumps(path);
    else if (entry.isFile() && (holdsTransition ? TRANSITION_FILE : TRACE_FILE).test(entry.name)) rmSync(path);
  }
  if (readdirSync(folder).length === 0) rmdirSync(folder);
}

/** Saves each transition of one case, as the files that geth's `evm t8n` and `evmfill t8n` take and give. */
export function recorded(
  tool: TransitionTool,
  { file, test, testCase }: SelectedCase,
  { evmDumpDir, traces }: ToolOptions,
): Pick<FillOptions, "tool" | "tracer"> {
  if (evmDumpDir === undefined) return { tool };
  const name = [`fork_${testCase.fork}`, testCase.parameterId].filter(Boolean).join("-");
  const caseFolder = join(evmDumpDir, file.module, safeName(test.name), safeName(name));
  writing(caseFolder, () => removeDumps(caseFolder));
  let folder = caseFolder;
  return {
    tracer({ mode, blockIndex }) {
      folder = join(caseFolder, mode === "state" ? "state" : `block-${blockIndex}`);
      writing(folder, () => {
        removeDumps(folder);
        mkdirSync(folder, { recursive: true });
      });
      return traces ? fileTracer(folder) : undefined;
    },
    tool: {
      version: tool.version,
      transition(input) {
        const { alloc, env, txsRlp } = transitionInputToJson(input);
        writeJsonFile(join(folder, "input/alloc.json"), alloc);
        writeJsonFile(join(folder, "input/env.json"), env);
        writeJsonFile(join(folder, "input/txs.rlp"), txsRlp);
        const result = tool.transition(input);
        const output = transitionOutputToJson(input, result);
        writeJsonFile(join(folder, "output/alloc.json"), output.alloc);
        writeJsonFile(join(folder, "output/result.json"), output.result);
        return result;
      },
    },
  };
}
