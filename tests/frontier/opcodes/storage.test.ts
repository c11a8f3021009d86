import { Op } from "evmfill";
import {
  EDGE_WORDS,
  expectWord,
  MAX_WORD,
  meteredWrites,
  PUSH_GAS,
  probe,
  storageWritesId,
} from "../../helpers/index.js";
import { Gas, yellowPaper } from "./spec.js";

const { stateTest, blockchainTest } = yellowPaper;

stateTest("store_and_load")
  .description("Every key is a slot of its own, and SLOAD sees the latest write.")
  .define(({ pre }) =>
    probe(pre, [
      EDGE_WORDS.map((key, index) => Op.SSTORE(key, MAX_WORD - BigInt(index))),
      EDGE_WORDS.map((key, index) => expectWord(Op.SLOAD(key), MAX_WORD - BigInt(index))),
      EDGE_WORDS.map((key) => [Op.SSTORE(key, 0), expectWord(Op.SLOAD(key), 0)]),
    ]),
  );

stateTest("sstore_gas")
  .description(
    "Without net metering a write costs 20,000 gas from zero and 5,000 otherwise, and each clearing refunds.",
  )
  .validAt("Frontier", "Homestead", "TangerineWhistle", "SpuriousDragon", "Byzantium", "ConstantinopleFix")
  .parametrize(
    "writes",
    [
      { original: 0, values: [0], gas: 6 + Gas.sstoreReset, refund: 0 },
      { original: 0, values: [1], gas: 6 + Gas.sstoreSet, refund: 0 },
      { original: 1, values: [1], gas: 6 + Gas.sstoreReset, refund: 0 },
      { original: 1, values: [0], gas: 6 + Gas.sstoreReset, refund: Gas.sstoreClearRefund },
      { original: 0, values: [1, 0], gas: 12 + Gas.sstoreSet + Gas.sstoreReset, refund: Gas.sstoreClearRefund },
      { original: 1, values: [0, 1], gas: 12 + Gas.sstoreReset + Gas.sstoreSet, refund: Gas.sstoreClearRefund },
    ],
    { ids: storageWritesId },
  )
  .define(({ pre, writes }) => meteredWrites(pre, writes));

stateTest("refund_cap")
  .description("A refund is at most half of the gas used.")
  .validBefore("Constantinople")
  .define(({ pre }) => {
    const to = pre.deployContract({ code: [Op.SSTORE(0, 0), Op.SSTORE(1, 0)], storage: { 0: 1, 1: 1 } });
    const gasUsed = (21_000 + 4 * PUSH_GAS + 2 * Gas.sstoreReset) / 2;
    return { tx: { sender: pre.fundEoa(), to, expectedReceipt: { gasUsed } }, post: { [to]: { storage: {} } } };
  });

blockchainTest("storage_persists")
  .description("Storage lasts from one transaction and one block to the next.")
  .define(({ pre }) => {
    const tx = { sender: pre.fundEoa(), to: pre.deployContract({ code: Op.SSTORE(0, Op.ADD(Op.SLOAD(0), 1)) }) };
    return { blocks: [{ txs: [tx, tx] }, { txs: [tx] }], post: { [tx.to]: { storage: { 0: 3 } } } };
  });
