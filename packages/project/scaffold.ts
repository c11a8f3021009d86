/** The files of a new project. */
import { appendFileSync, existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readTextFile, writing } from "../support/index.js";

const CONFIG = `import { defineConfig } from "evmfill";

// Draft EIPs and forks of your own go here too: see defineEip and defineFork.
export default defineConfig({
  // A warning, such as that a test would pass had nothing run, fails its test.
  strict: true,
  // The forks to fill when no flag names any. Without this, every deployed fork is filled.
  // forks: ["Prague", "Osaka"],
});
`;

const FIRST_TEST = `import { Op, stateTest } from "evmfill";

stateTest("chainid")
  .validFrom("Istanbul")
  .withAllTxTypes()
  .define(({ pre, chainId, txType }) => {
    const contract = pre.deployContract({ code: Op.SSTORE(1, Op.CHAINID) });
    return {
      tx: { type: txType, sender: pre.fundEoa(), to: contract },
      post: { [contract]: { storage: { 1: chainId } } },
    };
  });
`;

const TSCONFIG = `{
  "compilerOptions": {
    "target": "ES2023",
    "module": "Preserve",
    "strict": true,
    "skipLibCheck": true,
    "noEmit": true
  }
}
`;

const VITEST_CONFIG = `import { defineConfig } from "vitest/config";

// Lets plain vitest and its editor extension run the tests. fill does not read this file.
export default defineConfig({
  test: { include: ["tests/**/*.test.ts"], setupFiles: ["evmfill.config.ts"] },
});
`;

const IGNORED = ["node_modules/", "fixtures-out/", "fixtures-debug/", ".*.staging-*"];

export interface ScaffoldedFile {
  readonly name: string;
  readonly outcome: "created" | "updated" | "kept";
}

function create(folder: string, name: string, text: string, rivals?: RegExp): ScaffoldedFile {
  const path = join(folder, name);
  const existing = existsSync(path) ? name : rivals && readdirSync(folder).find((other) => rivals.test(other));
  if (existing) return { name: existing, outcome: "kept" };
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { flag: "wx" });
  return { name, outcome: "created" };
}

function ignoreOutput(folder: string): ScaffoldedFile {
  const name = ".gitignore";
  const path = join(folder, name);
  if (!existsSync(path)) return create(folder, name, `${IGNORED.join("\n")}\n`);
  const text = readTextFile(path);
  const bare = (line: string) => line.trim().replace(/^\/|\/$/g, "");
  const missing = IGNORED.filter((line) => !text.split("\n").map(bare).includes(bare(line)));
  if (missing.length === 0) return { name, outcome: "kept" };
  appendFileSync(path, `${/(^|\n)$/.test(text) ? "" : "\n"}${missing.join("\n")}\n`);
  return { name, outcome: "updated" };
}

export function scaffold(folder: string): ScaffoldedFile[] {
  return writing(folder, () => {
    mkdirSync(folder, { recursive: true });
    return [
      create(folder, "evmfill.config.ts", CONFIG, /^evmfill\.config\./),
      create(folder, "tests/istanbul/eip1344_chainid/chainid.test.ts", FIRST_TEST),
      create(folder, "tsconfig.json", TSCONFIG),
      create(folder, "vitest.config.mts", VITEST_CONFIG, /^vite(st)?\.config\./),
      ignoreOutput(folder),
    ];
  });
}
