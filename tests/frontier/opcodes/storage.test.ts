import { expectWord, Op, probe } from "evmfill";
import { EDGE_WORDS, MAX_WORD, meteredWrites, PUSH_GAS, storageWritesId, toBytes } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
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

blockchainTest("rewritten_within_a_block")
  .description("A slot ends with the last value of its block, whichever earlier value that repeats.")
  .parametrize("values", named({ first_write: [2, 3, 2], original: [2, 3, 1], cleared_again: [0, 3, 0] }))
  .define(({ pre, values }) => {
    const to = pre.deployContract({ code: Op.SSTORE(0, Op.CALLDATALOAD(0)), storage: { 0: 1 } });
    const sender = pre.fundEoa();
    return {
      blocks: [{ txs: values.map((value) => ({ sender, to, data: toBytes(value) })) }],
      post: { [to]: { storage: { 0: values.at(-1) ?? 0 } }, [sender.address]: { nonce: 3 } },
    };
  });

blockchainTest("refund_is_per_transaction")
  .description("The next transaction of the block gets nothing of a refund.")
  .define(({ pre }) => {
    const [sender, to] = [pre.fundEoa(), pre.deployContract({ code: Op.SSTORE(0, 0), storage: { 0: 1 } })];
    const burner = { sender, to: pre.deployContract({ code: Op.INVALID }), gasLimit: 100_000 };
    return {
      blocks: [
        {
          txs: [
            { sender, to },
            { ...burner, expectedReceipt: { gasUsed: 100_000 } },
          ],
        },
      ],
      post: { [to]: { storage: {} } },
    };
  });

stateTest("refund_near_the_cap")
  .description("A refund is paid in full up to its cap, and never rounded up to it.")
  .validFrom("EIP3529")
  .validBefore("EIP8038") // It reprices the write and the refund.
  .parametrize("room", [-1, 0, 1])
  .define(({ pre, fork, room }) => {
    const refund = 2 * 4_800;
    const total = 5 * (refund + room);
    const address = pre.deployContract({ code: Op.INVALID });
    const burning = (gas: number) => Op.CALL({ gas, address });
    const spent = 21_000 + 2 * (2 * PUSH_GAS + Gas.sstoreReset) + burning(0).gasCost(fork);
    const code = [Op.SSTORE(0, 0), Op.SSTORE(1, 0), burning(total - spent)];
    const to = pre.deployContract({ code, storage: { 0: 1, 1: 1 } });
    return { tx: { sender: pre.fundEoa(), to, expectedReceipt: { gasUsed: total - refund - Math.min(room, 0) } } };
  });
