import { Op } from "evmfill";
import { receiptsRoot } from "../receipts.js";
import { eip8116 } from "./spec.js";

eip8116
  .blockchainTest("own_gas")
  .description("Each receipt holds the gas of its own transaction, failed or not, and the header holds the sum.")
  .define(async ({ pre, fork }) => {
    const sender = pre.fundEoa();
    const [base, gasLimit] = [fork.transactionIntrinsicCostCalculator()(), 50_000];
    const work = Op.POP(Op.ADD(1, 2));
    const outcomes = [
      { code: Op.STOP, status: 1, gas: base },
      { code: Op.INVALID, status: 0, gas: gasLimit },
      { code: work, status: 1, gas: base + work.gasCost(fork) },
    ] as const;
    const bloom = new Uint8Array(fork.isEipEnabled("EIP7668") ? 0 : 256);
    const receiptTrie = await receiptsRoot(outcomes.map(({ status, gas }) => [status, gas, bloom, []]));
    const txs = outcomes.map(({ code, status }) => ({
      sender,
      gasLimit,
      to: pre.deployContract({ code }),
      expectedReceipt: { status },
    }));
    const gasUsed = outcomes.reduce((sum, { gas }) => sum + gas, 0);
    return { blocks: [{ txs, headerVerify: { receiptTrie, gasUsed } }] };
  });

eip8116
  .blockchainTest("every_type")
  .description("A receipt of any type holds its own gas after another transaction.")
  .withAllTxTypes()
  .define(({ pre, txType }) => {
    const [sender, to, gasLimit] = [pre.fundEoa(), pre.deployContract({ code: Op.INVALID }), 100_000];
    // An authorization for another chain is skipped, so it refunds nothing.
    const fields = txType === 4 ? { authorizationList: [{ address: to, signer: sender, chainId: 99 }] } : {};
    const expectedReceipt = { status: 0, cumulativeGasUsed: gasLimit } as const;
    return { blocks: [{ txs: [{ sender }, { sender, to, gasLimit, type: txType, ...fields, expectedReceipt }] }] };
  });
