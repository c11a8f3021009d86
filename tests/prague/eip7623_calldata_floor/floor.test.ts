import { Op, TransactionException } from "evmfill";
import { ETHER, errorIf, expectWord, probe, submit, validUntilFork } from "../../helpers/index.js";
import { calldata, eip7623 } from "./spec.js";

// EIP-7976 raises the floor.
const { stateTest, blockchainTest } = eip7623.validFrom("Prague").validBefore("EIP7976");

stateTest("gas_limit_covers_the_floor")
  .description("The gas limit must reach the floor, and a transaction that does nothing pays it.")
  .parametrize(
    ["zeros", "others"],
    [
      [1, 0],
      [0, 1],
      [100, 1_000],
    ],
  )
  .parametrize("shortfall", [0, 1])
  .define(({ pre, zeros, others, shortfall }) => {
    const { data, floor } = calldata(zeros, others);
    return submit(pre, {
      data,
      gasLimit: floor - shortfall,
      ...(shortfall > 0
        ? { error: TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST }
        : { expectedReceipt: { gasUsed: floor } }),
    });
  });

stateTest("every_type")
  .description("Access lists, authorizations and blobs add nothing to the floor.")
  .withAllTxTypes()
  .parametrize("shortfall", [0, 1])
  .define(({ pre, txType, shortfall }) => {
    const { data, floor } = calldata(0, 2_000);
    const accessList = txType > 0 ? [{ address: pre.nonexistentAccount(), storageKeys: [0] }] : undefined;
    return submit(pre, {
      type: txType,
      data,
      accessList,
      gasLimit: floor - shortfall,
      error: errorIf(shortfall > 0, TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST),
    });
  });

stateTest("execution_counts_towards_it")
  .description("The transaction pays the floor or its ordinary cost, whichever is more.")
  .parametrize("aboveFloor", [-1, 0, 1])
  .define(({ pre, aboveFloor }) => {
    const { data, standard, floor } = calldata(2, 3);
    const to = pre.deployContract({ code: Op.JUMPDEST.repeat(floor - standard + aboveFloor) });
    return submit(pre, { to, data, expectedReceipt: { gasUsed: floor + Math.max(0, aboveFloor) } });
  });

stateTest("not_taken_before_execution")
  .description("The floor takes no gas from execution.")
  .define(({ pre }) => {
    const { data, standard } = calldata(0, 100);
    return probe(pre, expectWord(Op.GAS, 100_000 - standard - 2), { tx: { data, gasLimit: 100_000 } });
  });

stateTest("applies_after_refunds")
  .description("A refund cannot take the cost below the floor.")
  .define(({ pre }) => {
    // Clearing the slot costs 5,006 gas, more than the floor's margin of 2,400, and refunds 4,800.
    const { data, floor } = calldata(0, 100);
    const sender = pre.fundEoa(ETHER);
    const to = pre.deployContract({ code: Op.SSTORE(0, 0), storage: { 0: 1 } });
    return {
      tx: { sender, to, data, gasPrice: 10 },
      blockchainTestHeaderVerify: { gasUsed: floor },
      post: { [sender.address]: { balance: ETHER - BigInt(10 * floor) } },
    };
  });

stateTest("creation")
  .description("The cost of creating counts towards the floor, and is not added to it.")
  .parametrize("zeros", [5_000, 6_000])
  .define(({ pre, zeros }) => {
    const { data, standard, floor } = calldata(zeros, 0);
    const gasUsed = Math.max(floor, standard + 32_000 + 2 * Math.ceil(zeros / 32));
    return submit(pre, { to: null, data, gasLimit: gasUsed, expectedReceipt: { gasUsed } });
  });

blockchainTest("activates")
  .description("A gas limit below the floor is valid up to the fork, and not from it.")
  .validAtTransitionTo("Prague")
  .define(({ pre }) => {
    const { data, standard } = calldata(1, 1);
    return validUntilFork(
      { sender: pre.fundEoa(), data, gasLimit: standard },
      TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST,
    );
  });
