import type { BlockchainCase, StateCase } from "../cases/cases.js";
import { type Adapter, type FormatRunner, listedVerdicts, type Verdict } from "./adapter.js";
import { blockRejectionsIn } from "./geth-log.js";
import { hasSharedInterface, sharedRunner } from "./shared-interface.js";

const REJECTED = "unexpected error: ";

function withRejection(verdict: Verdict): Verdict {
  // Without a root, geth never got as far as the transaction: it does not know the fork.
  if (verdict.stateRoot === undefined) return verdict;
  if (!verdict.error?.startsWith(REJECTED)) return { ...verdict, rejection: null };
  return { pass: true, stateRoot: verdict.stateRoot, rejection: verdict.error.slice(REJECTED.length) };
}

const stateRunner: FormatRunner<StateCase> = {
  batchSize: 128,
  args: (file) => ["statetest", file],
  conversationArgs: ["statetest"],
  trace: { args: (file) => ["statetest", "--trace", file], stream: "stderr" },
  // geth keeps the reason to itself when it expects a rejection, so it is not told to expect one.
  // It would spend a good part of its time passing over `state` and `_info`.
  prepare: ({ fixture, fork, post }) => ({
    ...fixture,
    post: { [fork]: [{ ...post, expectException: undefined, state: undefined }] },
    _info: undefined,
  }),
  read: ({ stdout }) => listedVerdicts(stdout)?.map(([name, verdict]) => [name, withRejection(verdict)]),
};

function chainRunner<Kind>(...command: string[]): FormatRunner<Kind> {
  return {
    ...sharedRunner(...command),
    batchSize: 32,
    conversationArgs: command,
    trace: { args: (file) => [...command, "--trace", file], stream: "stderr" },
  };
}

/** Up to v1.17.10, reasons are only in the log: its errors report bad blocks, and that one file undecodable ones. */
const loggingRunner: FormatRunner<BlockchainCase> = {
  ...chainRunner("--verbosity", "1", "--log.vmodule", "block_test_util.go=3", "blocktest"),
  read({ stdout, stderr }, cases) {
    const rejections = blockRejectionsIn(stderr, cases);
    return listedVerdicts(stdout)?.map(([name, verdict]) => [name, { ...verdict, ...rejections.get(name) }]);
  },
};

export function geth(blockTestHelp: string): Adapter {
  if (!hasSharedInterface(blockTestHelp)) return { state_test: stateRunner, blockchain_test: loggingRunner };
  const quiet = <Kind>(command: string) => ({
    ...chainRunner<Kind>("--verbosity", "0", command),
    ignoresBadFiles: true,
  });
  return { state_test: stateRunner, blockchain_test: quiet("blocktest"), blockchain_test_engine: quiet("enginetest") };
}
