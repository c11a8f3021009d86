import { expectWord, Op, probe, TransactionException, validUntilFork } from "evmfill";
import { CALL_COST, CREATION_COST } from "../../amsterdam/eip2780_intrinsic_gas/spec.js";
import { ADDRESS_DATA_COST, STORAGE_KEY_DATA_COST } from "../../amsterdam/eip7981_access_list_cost/spec.js";
import { NEW_ACCOUNT_GAS } from "../../amsterdam/eip8037_state_gas/spec.js";
import { clearSlot } from "../../amsterdam/eip8037_state_gas/work.js";
import { ETHER, errorIf, submit } from "../../helpers/index.js";
import { calldata, eip7623 } from "./spec.js";

const { stateTest, blockchainTest } = eip7623.validFrom("Prague");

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
  .define(({ pre, fork, zeros, others, shortfall }) => {
    const { data, floor } = calldata(fork, zeros, others);
    return submit(pre, {
      data,
      gasLimit: floor - shortfall,
      ...(shortfall > 0
        ? { error: TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST }
        : { expectedReceipt: { gasUsed: floor } }),
    });
  });

stateTest("every_type")
  .description("Authorizations and blobs add nothing to the floor, and an access list only its bytes under EIP-7981.")
  .withAllTxTypes()
  .parametrize("shortfall", [0, 1])
  .define(({ pre, fork, txType, shortfall }) => {
    const { data, floor } = calldata(fork, 0, 2_000);
    const listing = txType > 0 && { accessList: [{ address: pre.nonexistentAccount(), storageKeys: [0] }] };
    const listGas = listing && fork.isEipEnabled("EIP7981") ? ADDRESS_DATA_COST + STORAGE_KEY_DATA_COST : 0;
    return submit(pre, {
      type: txType,
      data,
      ...listing,
      gasLimit: floor + listGas - shortfall,
      error: errorIf(shortfall > 0, TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST),
    });
  });

stateTest("execution_counts_towards_it")
  .description("The transaction pays the floor or its ordinary cost, whichever is more.")
  .parametrize("aboveFloor", [-1, 0, 1])
  .define(({ pre, fork, aboveFloor }) => {
    const { data, standard, floor } = calldata(fork, 2, 3);
    const to = pre.deployContract({ code: Op.JUMPDEST.repeat(floor - standard + aboveFloor) });
    return submit(pre, { to, data, expectedReceipt: { gasUsed: floor + Math.max(0, aboveFloor) } });
  });

stateTest("not_taken_before_execution")
  .description("The floor takes no gas from execution.")
  .define(({ pre, fork }) => {
    const { data, standard } = calldata(fork, 0, 100);
    return probe(pre, expectWord(Op.GAS, 200_000 - standard - 2), { tx: { data, gasLimit: 200_000 } });
  });

stateTest("applies_after_refunds")
  .description("A refund cannot take the cost below the floor.")
  .validBefore("EIP3298")
  .define(({ pre, fork }) => {
    // Clearing the slot costs more than the floor's margin over the standard cost, and less after its refund.
    const { data, standard, floor } = calldata(fork, 0, fork.isEipEnabled("EIP7976") ? 200 : 100);
    // Under EIP-7778 the block gets no refund.
    const gasUsed = fork.isEipEnabled("EIP7778") ? standard + clearSlot().execution : floor;
    const sender = pre.fundEoa(ETHER);
    const to = pre.deployContract({ code: Op.SSTORE(0, 0), storage: { 0: 1 } });
    return {
      tx: { sender, to, data, gasPrice: 10 },
      blockchainTestHeaderVerify: { gasUsed },
      post: { [sender.address]: { balance: ETHER - BigInt(10 * floor) } },
    };
  });

stateTest("creation")
  .description("The cost of creating counts towards the floor, and is not added to it.")
  .parametrizeByFork("zeros", (fork) => (fork.isEipEnabled("EIP7976") ? [3_000, 4_000] : [5_000, 6_000]))
  .define(({ pre, fork, zeros }) => {
    const { data, standard, floor } = calldata(fork, zeros, 0);
    // Under EIP-2780 it is the account that counts towards the floor, and the write to it is a part of the base.
    const [base, creating] = fork.isEipEnabled("EIP2780") ? [CREATION_COST - CALL_COST, NEW_ACCOUNT_GAS] : [0, 32_000];
    const gasUsed = base + Math.max(floor, standard + creating + 2 * Math.ceil(zeros / 32));
    return submit(pre, { to: null, data, gasLimit: gasUsed, expectedReceipt: { gasUsed } });
  });

blockchainTest("activates")
  .description("A gas limit below the floor is valid up to the fork, and not from it.")
  .validAtTransitionTo("Prague")
  .define(({ pre, fork }) => {
    const { data, standard } = calldata(fork, 1, 1);
    return validUntilFork(
      { sender: pre.fundEoa(), data, gasLimit: standard },
      TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST,
    );
  });
