import { expectWord, probe, TransactionException } from "evmfill";
import { create, errorIf, MAX_NONCE, resultOf, returning, submit } from "../../helpers/index.js";
import { eip2681 } from "./spec.js";

const { stateTest } = eip2681;

stateTest("sender_nonce")
  .description("An account whose nonce is 2^64 - 1 can send nothing more.")
  .preAllocMutable()
  .parametrize("nonce", [MAX_NONCE - 1n, MAX_NONCE])
  .parametrize("creates", [false, true])
  .define(({ pre, nonce, creates }) =>
    submit(pre, {
      sender: pre.fundEoa({ nonce }),
      to: creates ? null : pre.fundEoa(),
      error: errorIf(nonce === MAX_NONCE, [TransactionException.NONCE_IS_MAX, TransactionException.NONCE_TOO_BIG]),
    }),
  );

stateTest("creator_nonce")
  .description("A contract whose nonce is 2^64 - 1 creates nothing, and keeps its gas.")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode }) => {
    const factory = pre.deployContract({ code: returning(create([], { opcode: createOpcode })), nonce: MAX_NONCE });
    return probe(pre, expectWord(resultOf(factory), 0), { post: { [factory]: { nonce: MAX_NONCE } } });
  });
