import { Op } from "evmfill";
import {
  blobHashes,
  deployProbe,
  expectWord,
  MAX_WORD,
  PATTERN,
  probe,
  resultOf,
  returning,
} from "../../helpers/index.js";
import { eip4844 } from "./spec.js";

const { stateTest, blockchainTest } = eip4844.validFrom("Cancun");

stateTest("by_index")
  .description("BLOBHASH gives each of the transaction's hashes, and 0 past the last.")
  .parametrize("blobs", [1, 6])
  .define(({ pre, blobs }) => {
    const hashes = blobHashes(blobs);
    return probe(
      pre,
      [
        hashes.map((hash, index) => expectWord(Op.BLOBHASH(index), hash)),
        [blobs, 2n ** 32n, 2n ** 64n, MAX_WORD].map((index) => expectWord(Op.BLOBHASH(index), 0)),
      ],
      { tx: { blobVersionedHashes: hashes } },
    );
  });

stateTest("other_types")
  .description("BLOBHASH gives 0 in a transaction of any other type.")
  .withAllTxTypes({ selector: (type) => type !== 3 })
  .define(({ pre, txType }) => probe(pre, expectWord(Op.BLOBHASH(0), 0), { tx: { type: txType } }));

stateTest("in_every_frame")
  .description("The hashes are the same in every kind of call.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode: opcode }) =>
    probe(pre, expectWord(resultOf(pre.deployContract({ code: returning(Op.BLOBHASH(0)) }), { opcode }), PATTERN), {
      tx: { blobVersionedHashes: [PATTERN] },
    }),
  );

blockchainTest("per_transaction")
  .description("A transaction does not see the hashes of the one before it.")
  .define(({ pre }) => {
    const { address: to, post } = deployProbe(pre, expectWord(Op.BLOBHASH(0), 0));
    const sender = pre.fundEoa();
    return {
      blocks: [
        {
          txs: [
            { type: 3, sender },
            { sender, to },
          ],
        },
      ],
      post,
    };
  });
