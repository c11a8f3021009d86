/** Forms the pre-allocation groups of a fill. A genesis depends on all its members, so every shard forms them all. */
import { PreAllocGroups } from "../../fixtures/index.js";
import { packagePath } from "../../support/index.js";
import type { Address, Hex } from "../../types/index.js";
import type { ResolveOptions } from "../test-case.js";
import type { GroupActionOptions, GroupActionResult } from "./group-action.entry.js";
import type { Plan } from "./plan.js";
import { runCases } from "./run-cases.js";
import { fileOfId } from "./selection.js";

/** Gives each fixture's `preHash`, by its id. A case that fails here is left for the fill to report. */
export async function writeGroups(
  plan: Plan,
  { chainId, blockGasLimit }: ResolveOptions,
  folder: string,
): Promise<Map<string, Hex>> {
  const groups = new PreAllocGroups();
  const reachedById = new Map<string, readonly Address[]>();
  const pass = (files: Plan["files"], options: GroupActionOptions) =>
    runCases<GroupActionResult>({
      ...plan,
      files,
      selection: { ...plan.selection, formats: ["blockchain_test_engine_x"], shard: undefined },
      stopAtFailure: false,
      action: { entry: packagePath("dist/group-action.js"), options },
      counting: "cases",
      onResult: ({ id, share, reached }) => {
        if (share) groups.add(id, share);
        if (reached) reachedById.set(id, reached);
      },
    });
  await pass(plan.files, { chainId, blockGasLimit });
  const watched = new Set(groups.packableIds());
  const watchedFiles = new Set([...watched].map(fileOfId));
  await pass(
    plan.files.filter(({ id }) => watchedFiles.has(id)),
    { chainId, blockGasLimit, watched },
  );
  return groups.write(folder, reachedById);
}
