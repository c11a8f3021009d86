import { bytecode } from "evmfill";
import { defineQueueTests, repeatByte } from "../../helpers/index.js";
import { CONSOLIDATION_QUEUE, eip7251 } from "./spec.js";

const tests = eip7251.validFrom("Prague");

defineQueueTests(tests, CONSOLIDATION_QUEUE);

tests
  .blockchainTest("same_source_and_target")
  .description("A validator may name itself as the target, and one request may be made twice.")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const pubkey = repeatByte(0xaa, 48);
    const tx = { sender, to: CONSOLIDATION_QUEUE.address, value: 1, data: [pubkey, pubkey] };
    const record = [sender.address, pubkey, pubkey];
    return { blocks: [{ txs: [tx, tx], requests: [bytecode("0x02", record, record).hex] }] };
  });
