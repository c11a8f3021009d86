import { Bal, BlockException, Initcode, Op, withInvalidAccessLists } from "evmfill";
import { AT_FORK, BEFORE_FORK, errorIf, range } from "../../helpers/index.js";
import { eip7928, ITEM_COST } from "./spec.js";

const tests = eip7928.validFrom("Amsterdam");

// Any one fault in the list of a block with every kind of entry makes the block invalid.
tests.blockchainTest("every_single_fault").define(({ pre }) => {
  const sender = pre.fundEoa();
  const to = pre.deployContract({ code: Op.SSTORE(0, Op.ADD(Op.SLOAD(1), Op.SLOAD(2))), storage: { 1: 5 } });
  const txs = [
    { sender, to, value: 1 },
    { sender, to: null, data: Initcode({ deployCode: Op.PUSH0 }) },
  ];
  return { blocks: [withInvalidAccessLists({ txs })], post: { [to]: { storage: { 0: 5, 1: 5 } } } };
});

// So does an account that the block never reached.
tests.blockchainTest("extra_account").define(({ pre }) => {
  const modify = [Bal.appendAccount(pre.nonexistentAccount()), Bal.sortAccountsByAddress()];
  return { blocks: [{ expectedBlockAccessList: { modify }, exception: BlockException.INVALID_BLOCK_ACCESS_LIST }] };
});

// The gas limit bounds the number of addresses and slots.
tests
  .blockchainTest("size_limit")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shortfall }) => {
    // Six contracts are called: two for the parent's hash and beacon root, with three slots, and four queues of four.
    const systemItems = 6 + 3 + 4 * 4;
    const withdrawals = range(1, 5).map(() => ({ address: pre.nonexistentAccount(), amount: 1 }));
    return {
      genesisEnvironment: { gasLimit: (systemItems + withdrawals.length) * ITEM_COST - shortfall },
      blocks: [{ withdrawals, exception: errorIf(shortfall > 0, BlockException.BLOCK_ACCESS_LIST_GAS_LIMIT_EXCEEDED) }],
    };
  });

// Headers have the hash from the fork on, and not before.
eip7928
  .blockchainTest("activates")
  .validAtTransitionTo("Amsterdam")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const accountExpectations = { [sender.address]: { nonceChanges: [{ blockAccessIndex: 1, postNonce: 2 }] } };
    return {
      blocks: [
        { timestamp: BEFORE_FORK, txs: [{ sender }], headerVerify: { blockAccessListHash: null } },
        { timestamp: AT_FORK, txs: [{ sender }], expectedBlockAccessList: { accountExpectations } },
      ],
    };
  });
