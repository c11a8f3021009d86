import { blobHashes, deployProbe, expectWord, Op, probe } from "evmfill";
import { deployFactory, MAX_WORD, PATTERN, resultOf, returning } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { blobGas, eip4844 } from "./spec.js";

const { stateTest, blockchainTest } = eip4844.validFrom("Cancun");

stateTest("by_index")
  .description("BLOBHASH gives each of the transaction's hashes.")
  .parametrize("blobs", [1, 6])
  .define(({ pre, blobs }) => {
    const hashes = blobHashes(blobs);
    return probe(
      pre,
      hashes.map((hash, index) => expectWord(Op.BLOBHASH(index), hash)),
      { tx: { blobVersionedHashes: hashes } },
    );
  });

stateTest("past_the_last")
  .description("BLOBHASH gives 0 past the last hash, and all 256 bits of the index count.")
  .parametrize("index", named({ count: 2n, bit_32: 2n ** 32n, bit_64: 2n ** 64n, max: MAX_WORD }))
  .define(({ pre, index }) =>
    probe(pre, expectWord(Op.BLOBHASH(index), 0), { tx: { blobVersionedHashes: blobHashes(2) } }),
  );

stateTest("in_initcode")
  .description("Init code sees the hashes of the transaction that it runs in.")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode: opcode }) => {
    const { factory: to, created } = deployFactory(pre, Op.SSTORE(0, Op.BLOBHASH(0)), { opcode });
    return {
      tx: { sender: pre.fundEoa(), to, blobVersionedHashes: [PATTERN] },
      post: { [created]: { storage: { 0: PATTERN } } },
    };
  });

stateTest("repeated")
  .description("A hash may occur twice, and counts as two blobs.")
  .define(({ pre }) =>
    probe(pre, expectWord(Op.BLOBHASH(1), PATTERN), {
      tx: { blobVersionedHashes: [PATTERN, PATTERN] },
      blockchainTestHeaderVerify: { blobGasUsed: blobGas(2) },
    }),
  );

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
  .verifySync()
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
