import { expectWord, Op, probe } from "evmfill";
import { MAX_WORD, PATTERN } from "../../helpers/index.js";
import { eip4399 } from "./spec.js";

eip4399
  .stateTest("prevrandao")
  .description("PREVRANDAO gives the whole of the header's mixHash.")
  .validFrom("Paris")
  .parametrize("prevRandao", [0n, PATTERN, MAX_WORD], { ids: ["zero", "pattern", "max"] })
  .define(({ pre, prevRandao }) =>
    probe(pre, expectWord(Op.PREVRANDAO, prevRandao), {
      env: { prevRandao },
      blockchainTestHeaderVerify: { mixHash: prevRandao },
    }),
  );
