import { readdirSync } from "node:fs";
import { join } from "node:path";
import { packagePath, readTextFile } from "../../../support/index.js";

const FOLDER = packagePath("packages/lang/contracts/testdata/pitfalls");

/** Programs that are easy to miscompile. The first line of each gives the result of its `run()`. */
export const PITFALLS = readdirSync(FOLDER).map((name) => {
  const path = join(FOLDER, name);
  const text = readTextFile(path);
  return { name, path, text, result: /^\/\/ run\(\) = (.*)/.exec(text)?.[1] ?? "" };
});
