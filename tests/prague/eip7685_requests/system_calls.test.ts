/** What the calls at the start and the end of a block have in common. Their contracts are replaced to show it. */
import { type Address, Op } from "evmfill";
import { BEACON_ROOTS_ADDRESS, SYSTEM_ADDRESS } from "../../cancun/eip4788_beacon_root/spec.js";
import { call } from "../../helpers/index.js";
import { HISTORY_STORAGE_ADDRESS } from "../eip2935_block_hash_history/spec.js";
import { WITHDRAWAL_QUEUE } from "../eip7002_withdrawal_requests/spec.js";
import { CONSOLIDATION_QUEUE } from "../eip7251_consolidations/spec.js";
import { eip7685 } from "./spec.js";

const { blockchainTest } = eip7685.validFrom("Prague").preAllocMutable();

const CALLED: Address[] = [
  BEACON_ROOTS_ADDRESS,
  HISTORY_STORAGE_ADDRESS,
  WITHDRAWAL_QUEUE.address,
  CONSOLIDATION_QUEUE.address,
];

blockchainTest("origin")
  .description("Each system call's origin is the system address, and not the sender of the block's last transaction.")
  .define(({ pre }) => {
    for (const address of CALLED) pre.set(address, { nonce: 1, code: Op.SSTORE(0, Op.ORIGIN) });
    return {
      blocks: [{ txs: [{ sender: pre.fundEoa() }] }],
      post: Object.fromEntries(CALLED.map((address) => [address, { storage: { 0: SYSTEM_ADDRESS } }])),
    };
  });

blockchainTest("transient_storage")
  .description("No system call sees the transient storage of the one before it.")
  .define(({ pre }) => {
    // Each run adds 1 if it finds nothing.
    const counter = pre.deployContract({
      code: [Op.SSTORE(0, Op.ADD(Op.SLOAD(0), Op.ISZERO(Op.TLOAD(0)))), Op.TSTORE(0, 1)],
    });
    for (const address of CALLED) pre.set(address, { nonce: 1, code: call(counter) });
    return { blocks: [{}], post: { [counter]: { storage: { 0: CALLED.length } } } };
  });
