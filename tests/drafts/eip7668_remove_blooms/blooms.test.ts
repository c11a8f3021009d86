import { BlockException, Op } from "evmfill";
import { toBytes } from "../../helpers/index.js";
import { receiptsRoot } from "../receipts.js";
import { eip7668 } from "./spec.js";

eip7668
  .blockchainTest("empty_block")
  .description("A block with no transactions has a bloom of no bytes.")
  .define(() => ({ blocks: [{ headerVerify: { bloom: "0x" } }] }));

eip7668
  .blockchainTest("receipt")
  .description("The header and the receipt have a bloom of no bytes, with a log and without.")
  .parametrize("hasLog", [false, true])
  .define(async ({ pre, fork, hasLog }) => {
    const code = hasLog ? Op.LOG1(0, 0, 7) : Op.STOP;
    const to = pre.deployContract({ code });
    const gas = fork.transactionIntrinsicCostCalculator()() + code.gasCost(fork);
    const receiptTrie = await receiptsRoot([[1, gas, "0x", hasLog ? [[to, [toBytes(7)], "0x"]] : []]]);
    return { blocks: [{ txs: [{ sender: pre.fundEoa(), to }], headerVerify: { bloom: "0x", receiptTrie } }] };
  });

eip7668
  .blockchainTest("header_has_bloom")
  .description("A header whose bloom has any bytes is invalid, even if they are zeros.")
  .blockchainTestOnly() // The text does not say how the engine API refuses it.
  .parametrize("size", [1, 256])
  .define(({ size }) => ({
    blocks: [
      {
        rlpModifier: { bloom: new Uint8Array(size) },
        exception: [BlockException.INVALID_LOG_BLOOM, BlockException.RLP_STRUCTURES_ENCODING],
      },
    ],
  }));
