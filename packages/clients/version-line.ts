/** Tells a client's test tool by what `--version` prints. */

const VERSION_LINES = [
  // Both tools are called `evm`. geth's versions start with 1, and Erigon's with 2 or more.
  ["erigon", /^evm(\.exe)? version v?([2-9]|[1-9]\d+)\..*/m],
  ["geth", /^evm(\.exe)? version\b.*/m],
  ["eels", /^ethereum-spec-evm \S+/m],
  ["besu", /^Besu evm .*/im],
  ["evmone", /^evmone\b.*/m],
  ["reth", /^ef-test-runner \S.*/m],
  ["ethrex", /^ethrex-(block|engine)test \S.*/m],
  // Older builds print the bare version.
  ["nethtest", /^(Nethermind nethtest \S+|\d+\.\d+\.\d+(-[\w.]+)?(\+[0-9a-f]{7,40})?\s*$)/m],
] as const;

export function clientOfVersion(
  output: string,
): { client: (typeof VERSION_LINES)[number][0]; version: string } | undefined {
  for (const [client, pattern] of VERSION_LINES) {
    const version = pattern.exec(output)?.[0].trim();
    if (version) return { client, version };
  }
  return undefined;
}
