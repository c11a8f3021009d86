import { keccakHash } from "../../types/index.js";
import { type Adapter, listedVerdicts } from "./adapter.js";

/** The log of one case shows whether its transaction was rejected, which the verdict does not. */
function rejectionIn(log: string): string | null {
  return /^# WARNING:T8N:Transaction 0 failed: (.*)$/m.exec(log)?.[1] ?? (log.includes("# WARNING:T8N:") ? "" : null);
}

/** The Python specification, `ethereum-spec-evm`. */
export const eels: Adapter = {
  state_test: {
    batchSize: 16,
    args: (file) => ["statetest", file],
    conversationArgs: ["statetest"],
    trace: { args: (file) => ["statetest", "--json", "--nomemory", "--noreturndata", file], stream: "stderr" },
    // It crashes on BLOCKHASH unless it is told a hash. This is the one that other runners make up for block 0.
    prepare: ({ fixture }) => ({ ...fixture, env: { previousHash: keccakHash(Buffer.from("0")), ...fixture.env } }),
    read({ stdout, stderr }) {
      const verdicts = listedVerdicts(stdout);
      const logs = stderr.split(/^\{"stateRoot": .*$/m).slice(0, -1);
      if (logs.length !== verdicts?.length) return verdicts;
      return verdicts.map(([name, verdict], index) => [
        name,
        { ...verdict, rejection: rejectionIn(logs[index] ?? "") },
      ]);
    },
  },
};
