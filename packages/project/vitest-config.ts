import { packagePath } from "../support/index.js";

/** Has vitest transform the user's files only, and has Node load this very copy of evmfill for them. */
export function vitestConfig() {
  const dist = packagePath("dist/").replaceAll("\\", "/");
  return {
    alias: [{ find: /^evmfill$/, replacement: `${dist}index.js` }],
    server: { deps: { external: [new RegExp(dist.replace(/[^\w/]/g, "\\$&"))] } },
  };
}
