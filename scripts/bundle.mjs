// Bundles the packages into dist/. A few large files load several times faster than hundreds of small ones.
import { readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";
import { prebuilt } from "./prebuilt.mjs";

const ENTRY_SUFFIX = ".entry.ts";

const paths = readdirSync("packages", { recursive: true }).map((path) => path.replaceAll("\\", "/"));

const entryPoints = paths
  .filter((path) => path.endsWith(ENTRY_SUFFIX))
  .map((path) => ({ in: `packages/${path}`, out: basename(path, ENTRY_SUFFIX) }));

rmSync("dist/chunks", { recursive: true, force: true });
await build({
  entryPoints: [{ in: "packages/fill/index.ts", out: "index" }, ...entryPoints],
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  packages: "external",
  plugins: [prebuilt],
  logLevel: "warning",
});

// With this list, an asset that an installation has lost is told from one that never existed.
const assets = paths
  .filter((path) => /^\w+\/(assets|schemas)\//.test(path))
  .map((path) => `packages/${path}`)
  .filter((path) => statSync(path).isFile());
writeFileSync("dist/assets.json", JSON.stringify(assets.sort(), undefined, 2));
