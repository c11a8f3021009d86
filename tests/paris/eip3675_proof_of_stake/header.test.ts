import { BlockException, encodeRlp, keccak256 } from "evmfill";
import { eip3675 } from "./spec.js";

const { blockchainTest } = eip3675.validFrom("Paris");

blockchainTest("no_block_reward")
  .description("A block earns its coinbase nothing, and has no difficulty and no nonce.")
  .define(({ pre }) => {
    const coinbase = pre.nonexistentAccount();
    return { blocks: [{ coinbase, headerVerify: { difficulty: 0, nonce: 0 } }], post: { [coinbase]: null } };
  });

blockchainTest("mining_fields")
  .description("A block with a difficulty, a nonce or an ommer is invalid.")
  .blockchainTestOnly() // A payload has none of these.
  .parametrize(
    "block",
    [
      {
        rlpModifier: { difficulty: 1 },
        exception: [
          BlockException.IMPORT_IMPOSSIBLE_DIFFICULTY_OVER_PARIS,
          BlockException.INVALID_DIFFICULTY,
          BlockException.INCORRECT_BLOCK_FORMAT,
        ],
      },
      {
        rlpModifier: { nonce: 1 },
        exception: [BlockException.IMPORT_IMPOSSIBLE_PARIS_WRONG_POS, BlockException.INCORRECT_BLOCK_FORMAT],
      },
      {
        ommers: [{ number: 1, extraData: "0x01" }],
        exception: [BlockException.IMPORT_IMPOSSIBLE_UNCLES_OVER_PARIS, BlockException.INCORRECT_BLOCK_FORMAT],
      },
    ],
    { ids: ["difficulty", "nonce", "ommer"] },
  )
  .define(({ block }) => ({ blocks: [{}, block] }));

blockchainTest("ommer_in_the_body_alone")
  .description("A block whose body has an ommer is invalid, even if its header says that there is none.")
  .blockchainTestOnly()
  .define(() => ({
    blocks: [
      {},
      {
        ommers: [{ number: 1, extraData: "0x01" }],
        rlpModifier: { uncleHash: keccak256(encodeRlp([])) },
        exception: [
          BlockException.IMPORT_IMPOSSIBLE_UNCLES_OVER_PARIS,
          BlockException.INVALID_UNCLES_HASH,
          BlockException.INCORRECT_BLOCK_FORMAT,
        ],
      },
    ],
  }));
