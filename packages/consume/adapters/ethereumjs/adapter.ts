/** EthereumJS publishes no test runner, so ours drives the packages in the client cache. */
import { cachedBinary, installedVersion } from "../../../clients/index.js";
import { packagePath } from "../../../support/index.js";
import { type Adapter, type FormatRunner, listedVerdicts } from "../adapter.js";
import { hardforksOf } from "./hardforks.js";

function runner<Kind extends { fork: string }>(): FormatRunner<Kind> {
  const command = [packagePath("dist/ethereumjs-runner.js"), cachedBinary("ethereumjs")];
  return {
    batchSize: 32,
    args: (file) => [...command, file],
    conversationArgs: command,
    trace: { args: (file) => [...command, file, "--trace"], stream: "stderr" },
    cannotRun: ({ fork }) => (hardforksOf(fork) ? undefined : `EthereumJS does not run ${fork}`),
    read: ({ stdout }) => listedVerdicts(stdout),
  };
}

function adapter(): Adapter {
  const chains = runner();
  return {
    blockchain_test: chains,
    state_test: {
      ...chains,
      batchSize: 64,
      cannotRun: (found) => (found.post.txbytes ? chains.cannotRun?.(found) : "EthereumJS needs txbytes"),
      // The transaction is reported as the only block.
      read: ({ stdout }) =>
        listedVerdicts(stdout)?.map(([name, verdict]) => [
          name,
          { ...verdict, rejection: verdict.rejections && (verdict.rejections.get(0) ?? null) },
        ]),
    },
  };
}

export async function installedEthereumjs(): Promise<{ adapter: Adapter; version: string } | undefined> {
  const version = await installedVersion("ethereumjs");
  return version === undefined ? undefined : { adapter: adapter(), version: `@ethereumjs/vm ${version}` };
}
