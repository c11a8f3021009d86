import { Writable } from "node:stream";
import type { ViteUserConfig } from "vitest/config";
import type { InlineConfig, Vitest } from "vitest/node";
import { vitestConfig } from "./vitest-config.js";

/** A vitest that ignores the project's own vitest settings and prints nothing. */
export async function openVitest(root: string, test: InlineConfig = {}): Promise<Vitest> {
  const { createVitest } = await import("vitest/node");
  const silence = new Writable({ write: (_chunk, _encoding, done) => done() });
  const vite: ViteUserConfig = {
    logLevel: "silent",
    envDir: false,
    publicDir: false,
    css: { postcss: {} },
    test: { ...vitestConfig(), cache: false, reporters: [{}], ...test },
  };
  return createVitest("test", { root, config: false, watch: false }, vite, { stdout: silence, stderr: silence });
}
