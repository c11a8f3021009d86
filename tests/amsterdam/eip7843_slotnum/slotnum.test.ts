import { BlockException, EngineAPIError, Op } from "evmfill";
import { AT_FORK, acrossFork, BEFORE_FORK, expectWord, probe, succeeds } from "../../helpers/index.js";
import { eip7843 } from "./spec.js";

const tests = eip7843.validFrom("Amsterdam");

// SLOTNUM gives the header's value, over the whole range of 64 bits.
tests
  .stateTest("value")
  .parametrize("slotNumber", [0n, 1n, 2n ** 32n, 2n ** 64n - 1n])
  .define(({ pre, slotNumber }) => probe(pre, expectWord(Op.SLOTNUM, slotNumber), { env: { slotNumber } }));

// Each block has its own, and slots may be missed.
tests.blockchainTest("missed_slots").define(({ pre }) => {
  const sender = pre.fundEoa();
  const to = pre.deployContract({ code: Op.SSTORE(Op.NUMBER, Op.SLOTNUM) });
  return {
    blocks: [5, 6, 9].map((slotNumber) => ({ slotNumber, txs: [{ sender, to }] })),
    post: { [to]: { storage: { 1: 5, 2: 6, 3: 9 } } },
  };
});

const transition = eip7843.validAtTransitionTo("Amsterdam");

// The opcode is invalid until the fork.
transition
  .blockchainTest("activates")
  .define(({ pre }) => acrossFork(pre, succeeds(pre, Op.SLOTNUM), { before: 0, after: 1 }));

// The header must have the field from the fork on.
transition.blockchainTest("header_lacks_field").define(() => ({
  blocks: [
    { timestamp: BEFORE_FORK, headerVerify: { slotNumber: null } },
    {
      timestamp: AT_FORK,
      rlpModifier: { slotNumber: null },
      exception: BlockException.INCORRECT_BLOCK_FORMAT,
      engineApiErrorCode: EngineAPIError.InvalidParams,
    },
  ],
}));
