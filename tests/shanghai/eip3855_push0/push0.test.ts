import { acrossFork, expectWord, Op, probe, push } from "evmfill";
import { succeeds } from "../../helpers/index.js";
import { eip3855 } from "./spec.js";

const { stateTest, blockchainTest } = eip3855.validFrom("Shanghai");

stateTest("pushes_zero")
  .description("PUSH0 pushes 0 on top of what is there.")
  .define(({ pre }) => probe(pre, [push(7), expectWord(Op.PUSH0, 0), expectWord([], 7)]));

stateTest("has_no_immediate")
  .description("The byte after PUSH0 is an instruction, so it can be a jump's destination.")
  .define(({ pre }) => probe(pre, expectWord(succeeds(pre, [Op.JUMP(4), Op.PUSH0, Op.JUMPDEST]), true)));

blockchainTest("activates")
  .description("PUSH0 halts up to the fork, and runs from it.")
  .validAtTransitionTo("Shanghai")
  .define(({ pre }) => acrossFork(pre, succeeds(pre, Op.PUSH0), { before: 0, after: 1 }));
