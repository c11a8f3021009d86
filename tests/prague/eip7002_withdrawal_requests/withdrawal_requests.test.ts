import { bytecode } from "evmfill";
import { defineQueueTests, repeatByte, toBytes } from "../../helpers/index.js";
import { eip7002, WITHDRAWAL_QUEUE } from "./spec.js";

const tests = eip7002.validFrom("Prague");

defineQueueTests(tests, WITHDRAWAL_QUEUE);

tests
  .blockchainTest("amounts")
  .description("The amount is sent big-endian and listed little-endian. Zero asks for a full exit.")
  .parametrize("amount", [0n, 0x0102030405060708n, 2n ** 64n - 1n])
  .define(({ pre, amount }) => {
    const sender = pre.fundEoa();
    const pubkey = repeatByte(0xaa, 48);
    const bigEndian = bytecode(toBytes(amount, 8)).bytes;
    return {
      blocks: [
        {
          txs: [{ sender, to: WITHDRAWAL_QUEUE.address, value: 1, data: [pubkey, bigEndian] }],
          requests: [bytecode("0x01", sender.address, pubkey, bigEndian.toReversed()).hex],
        },
      ],
    };
  });
