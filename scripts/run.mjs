// Runs a TypeScript program of this repository (a check or a benchmark), which Node 20 cannot do alone.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { prebuilt } from "./prebuilt.mjs";

const [program] = process.argv.splice(2, 1);
const scratch = resolve(import.meta.dirname, "../dist/programs");
mkdirSync(scratch, { recursive: true });
const folder = mkdtempSync(`${scratch}/run-`);
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

const outfile = `${folder}/main.js`;
await build({
  entryPoints: [program],
  outfile,
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
  plugins: [prebuilt],
});
await import(pathToFileURL(outfile).href);
