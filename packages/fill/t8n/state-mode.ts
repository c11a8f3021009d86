/** geth's `t8n` always makes a block's system calls, which a state test does not have. */
import { InputError } from "../../support/index.js";
import { stateRoot, ZERO_HASH } from "../../types/index.js";
import { blockHashOf, builtinTool, type TransitionInput, type TransitionResult } from "../../vm/index.js";

/**
 * Runs a state test on a tool that knows only blocks: it lends the pre-state the contracts that the tool insists on,
 * and takes them out of the result. Where the test would notice that, it refuses to give a result.
 */
export function asStateTransition(
  input: TransitionInput,
  run: (input: TransitionInput) => TransitionResult,
): TransitionResult {
  const { systemContracts } = input.fork.rules;
  if (systemContracts.length === 0) return run(input);
  const lent = systemContracts.filter(
    ({ address, requestType }) => requestType !== undefined && !input.alloc.has(address),
  );
  const alloc = new Map([...input.alloc, ...lent.map(({ address, account }) => [address, account] as const)]);
  const withoutLent = (result: TransitionResult): TransitionResult => {
    const post = new Map(result.alloc);
    for (const { address } of lent) post.delete(address);
    return { ...result, alloc: post, stateRoot: stateRoot(post) };
  };

  const alone = builtinTool.transition({ ...input, tracer: undefined });
  const env = {
    parentBeaconBlockRoot: ZERO_HASH,
    ...input.env,
    withdrawals: [],
    blockHash: (number: bigint) => blockHashOf(input.env, number),
  };
  const inBlock = withoutLent(
    builtinTool.transition({ ...input, alloc, env, mode: "block", reward: null, tracer: undefined }),
  );
  if (inBlock.blockRejection || inBlock.stateRoot !== alone.stateRoot || inBlock.receiptsRoot !== alone.receiptsRoot) {
    throw new InputError(
      "geth's t8n cannot fill this as a state test: its system calls change the outcome. Write a blockchainTest, or fill on the built-in VM.",
    );
  }
  return withoutLent(run({ ...input, alloc }));
}
