import { Op, type Pre, TransactionException } from "evmfill";
import { BALLAST, errorIf, PUSH_GAS } from "../../helpers/index.js";
import { CALL_COST } from "../eip2780_intrinsic_gas/spec.js";
import { FLOOR_PER_BYTE } from "../eip7976_calldata_floor/spec.js";
import { COLD_STORAGE_ACCESS, STORAGE_CLEAR_REFUND, STORAGE_WRITE } from "../eip8038_state_access_gas/spec.js";
import { eip7778 } from "./spec.js";

const tests = eip7778.validFrom("Amsterdam");
const GAS_BEFORE_REFUND = CALL_COST + BALLAST.gas + 2 * PUSH_GAS + COLD_STORAGE_ACCESS + STORAGE_WRITE;

const deployClearer = (pre: Pre) => pre.deployContract({ code: [BALLAST.code, Op.SSTORE(0, 0)], storage: { 0: 1 } });

// The sender gets the refund, and the block does not.
tests.blockchainTest("refund_stays_out_of_header").define(({ pre }) => ({
  blocks: [
    {
      txs: [
        {
          sender: pre.fundEoa(),
          to: deployClearer(pre),
          expectedReceipt: { cumulativeGasUsed: GAS_BEFORE_REFUND - STORAGE_CLEAR_REFUND },
        },
      ],
      headerVerify: { gasUsed: GAS_BEFORE_REFUND },
    },
  ],
}));

// Refunded gas makes no room for another transaction.
tests
  .blockchainTest("refund_frees_no_room")
  .parametrize("excess", [0, 1])
  .define(({ pre, excess }) => {
    const gasLimit = 1_000_000;
    const sender = pre.fundEoa();
    const error = errorIf(excess > 0, TransactionException.GAS_ALLOWANCE_EXCEEDED);
    return {
      genesisEnvironment: { gasLimit },
      blocks: [
        {
          txs: [
            { sender, to: deployClearer(pre), gasLimit },
            { sender, gasLimit: gasLimit - GAS_BEFORE_REFUND + excess, error },
          ],
        },
      ],
      post: { [sender.address]: { nonce: error ? 0 : 2 } },
    };
  });

// The calldata floor counts for the block too.
tests.blockchainTest("floor_counts").define(({ pre }) => ({
  blocks: [
    {
      txs: [{ sender: pre.fundEoa(), data: new Uint8Array(100) }],
      headerVerify: { gasUsed: CALL_COST + 100 * FLOOR_PER_BYTE },
    },
  ],
}));
