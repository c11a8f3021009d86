import { Op, While } from "evmfill";
import { acrossFork, EDGE_WORDS, expectWord, MAX_WORD, probe, succeeds } from "../../helpers/index.js";
import { eip7939 } from "./spec.js";

const { stateTest, blockchainTest } = eip7939.validFrom("Osaka");

stateTest("edge_values")
  .description("CLZ counts the zeros above the highest set bit, and gives 256 for zero.")
  .define(({ pre }) =>
    probe(
      pre,
      EDGE_WORDS.map((word) => expectWord(Op.CLZ(word), word === 0n ? 256 : 256 - word.toString(2).length)),
    ),
  );

stateTest("every_bit")
  .description("The count is right for each highest bit, whether the bits below it are clear or set.")
  .parametrize("word", [2n ** 255n, MAX_WORD], { ids: ["clear_below", "set_below"] })
  .define(({ pre, word }) => {
    const [shift, matches] = [Op.MLOAD(0), Op.MLOAD(32)];
    const body = [
      Op.MSTORE(32, Op.ADD(matches, Op.EQ(Op.CLZ(Op.SHR(shift, word)), shift))),
      Op.MSTORE(0, Op.ADD(shift, 1)),
    ];
    return probe(pre, [While({ body, condition: Op.LT(shift, 256) }), expectWord(matches, 256)]);
  });

blockchainTest("activates")
  .description("CLZ halts up to the fork, and runs from it.")
  .validAtTransitionTo("Osaka")
  .define(({ pre }) => acrossFork(pre, succeeds(pre, Op.CLZ(1)), { before: 0, after: 1 }));
