import { rmSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { Workspace } from "../consume/testdata/workspace.js";
import { findBinary } from "./catalogue.js";
import { installClient, installedVersion } from "./install.js";

const FAKE_GO = `#!/bin/sh
echo "$@" >> "$XDG_CACHE_HOME/calls"
mkdir -p "$GOBIN"
for name in evm geth; do printf '#!/bin/sh\\necho %s version 1.17.11-stable\\n' $name > "$GOBIN/$name"; chmod +x "$GOBIN/$name"; done
`;

function emptyCache(tools: Record<string, string>): Workspace {
  const space = new Workspace(tools);
  vi.stubEnv("XDG_CACHE_HOME", space.root);
  vi.stubEnv("PATH", `${space.root}:${process.env.PATH}`);
  vi.spyOn(console, "error").mockImplementation(() => {});
  return space;
}

afterEach(() => {
  vi.unstubAllEnvs();
});

test("geth is installed by package name, once, where --bin finds both of its binaries", async () => {
  const space = emptyCache({ go: FAKE_GO });
  expect(await installedVersion("geth")).toBeUndefined();
  expect([await installClient("geth"), await installClient("geth")]).toEqual([true, false]);
  const module = "github.com/ethereum/go-ethereum";
  expect(space.read("calls")).toBe(`install ${module}/cmd/evm@v1.17.11 ${module}/cmd/geth@v1.17.11\n`);
  const bin = join(space.root, "evmfill/clients/bin");
  expect([findBinary("geth"), findBinary("geth", "node")]).toEqual([join(bin, "evm"), join(bin, "geth")]);
});

test("an installer that fails, or installs nothing, is an error", async () => {
  emptyCache({ cargo: "#!/bin/sh\nexit 7\n", go: "#!/bin/sh\n" });
  await expect(installClient("revme")).rejects.toThrow("needs Rust and Cargo: cargo exited with code 7");
  await expect(installClient("geth")).rejects.toThrow("does not hold 1.17.11");
});

test("EthereumJS needs only npm, and counts as installed once all of its packages are there", async () => {
  const space = emptyCache({
    npm: `#!/bin/sh
      for word; do case $word in @*)
        folder="$3/node_modules/\${word%@*}"; mkdir -p "$folder"; echo "{\\"version\\": \\"\${word##*@}\\"}" > "$folder/package.json"
      esac; done`,
  });
  expect([await installClient("ethereumjs"), await installClient("ethereumjs")]).toEqual([true, false]);
  rmSync(join(space.root, "evmfill/clients/ethereumjs/node_modules/@ethereumjs/tx"), { recursive: true });
  expect(await installedVersion("ethereumjs")).toBeUndefined();
});
