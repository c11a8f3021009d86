/** Reads the JSON that Foundry or Hardhat writes for one contract. */
import { basename, dirname, join } from "node:path";
import { InputError, inContext, isPlainObject, parseJson } from "../../../support/index.js";
import type { Compilation } from "../compiled-contract.js";
import type { FileReader } from "../file-reader.js";
import { foldersAbove } from "./imports.js";
import { solidityContract } from "./output.js";

function member(value: unknown, ...keys: unknown[]): unknown {
  return keys.reduce((outer, key) => (isPlainObject(outer) ? outer[String(key)] : undefined), value);
}

/** Hardhat keeps solc's whole output apart: version 2 names it in a `.dbg.json`, and version 3 by an id. */
function hardhatLayout(path: string, artefact: Record<string, unknown>, read: FileReader): unknown {
  const json = (file: string) => parseJson(read(file) ?? "null", file);
  const { buildInfoId, inputSourceName, sourceName, contractName } = artefact;
  const named = member(json(path.replace(/\.json$/i, ".dbg.json")), "buildInfo");
  const files = buildInfoId
    ? foldersAbove(path).map((folder) => join(folder, "build-info", `${buildInfoId}.output.json`))
    : typeof named === "string"
      ? [join(dirname(path), named.replaceAll("\\", "/"))]
      : [];
  const build = files.map(json).find(Boolean);
  return member(build, "output", "contracts", inputSourceName ?? sourceName, contractName, "storageLayout");
}

export function readArtefact(path: string, text: string, read: FileReader): Compilation {
  const json = parseJson(text, path);
  return inContext(path, () => {
    if (!isPlainObject(json) || !json.abi || json.bytecode === undefined) {
      throw new InputError('not an artefact of Foundry or Hardhat, which has "abi" and "bytecode"');
    }
    const { abi, bytecode, deployedBytecode, contractName } = json;
    const name = typeof contractName === "string" ? contractName : basename(path).replace(/\..*/, "");
    if (!/^[\w$-]+$/.test(name)) throw new InputError(`"${name}" is not the name of a contract`);
    const storageLayout = json.storageLayout ?? hardhatLayout(path, json, read);
    const contract = solidityContract(name, { abi, bytecode, deployedBytecode, storageLayout });
    if (!contract) throw new InputError(`${name} has no code; it is an interface or an abstract contract`);
    return { language: "sol", contracts: [contract], warnings: [] };
  });
}
