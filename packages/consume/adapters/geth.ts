import { type Adapter, listedVerdicts, type Verdict } from "./adapter.js";
import { blockRejectionsIn } from "./geth-log.js";

const REJECTED = "unexpected error: ";

function withRejection(verdict: Verdict): Verdict {
  // Without a root, geth never got as far as the transaction: it does not know the fork.
  if (verdict.stateRoot === undefined) return verdict;
  if (!verdict.error?.startsWith(REJECTED)) return { ...verdict, rejection: null };
  return { pass: true, stateRoot: verdict.stateRoot, rejection: verdict.error.slice(REJECTED.length) };
}

/** Errors only, which keeps the reports of bad blocks and drops fifty lines a test; and why a block cannot be decoded. */
const BLOCK_TEST = ["--verbosity", "1", "--log.vmodule", "block_test_util.go=3", "blocktest"];

export const geth: Adapter = {
  state_test: {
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
  },
  blockchain_test: {
    batchSize: 32,
    args: (file) => [...BLOCK_TEST, file],
    conversationArgs: BLOCK_TEST,
    trace: { args: (file) => [...BLOCK_TEST, "--trace", file], stream: "stderr" },
    read({ stdout, stderr }, cases) {
      const rejections = blockRejectionsIn(stderr, cases);
      return listedVerdicts(stdout)?.map(([name, verdict]) => [name, { ...verdict, ...rejections.get(name) }]);
    },
  },
};
