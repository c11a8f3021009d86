// An esbuild plugin. The default export of a `NAME.prebuilt.ts` is a function that makes the same bytes every time.
// In a bundle it only returns them, so no user waits for them to be made.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

async function bytesOf(path) {
  // Inside the repository, where Node finds the packages that the file imports.
  const scratch = resolve(import.meta.dirname, "../dist/programs");
  mkdirSync(scratch, { recursive: true });
  const folder = mkdtempSync(`${scratch}/prebuilt-`);
  try {
    const outfile = `${folder}/main.js`;
    await build({ entryPoints: [path], outfile, bundle: true, format: "esm", platform: "node", packages: "external" });
    return (await import(pathToFileURL(outfile).href)).default();
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export const prebuilt = {
  name: "prebuilt",
  setup(bundler) {
    bundler.onLoad({ filter: /\.prebuilt\.ts$/ }, async ({ path }) => ({
      contents: `export default () => Buffer.from("${Buffer.from(await bytesOf(path)).toString("base64")}", "base64");`,
    }));
  },
};
