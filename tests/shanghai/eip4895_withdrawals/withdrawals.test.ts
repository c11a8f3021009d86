import { BlockException, computeCreateAddress, headerFieldActivates, Op, TransactionException } from "evmfill";
import { GWEI, range } from "../../helpers/index.js";
import { EMPTY_ROOT, eip4895 } from "./spec.js";

const { blockchainTest } = eip4895.validFrom("Shanghai");

blockchainTest("amount_in_gwei")
  .description("A withdrawal adds its amount in gwei, and one of nothing makes no account.")
  .parametrize("amount", [0n, 1n, 2n ** 64n - 1n])
  .define(({ pre, amount }) => {
    const [fresh, existing] = [pre.nonexistentAccount(), pre.fundEoa(5).address];
    return {
      blocks: [
        {
          withdrawals: [
            { address: fresh, amount },
            { address: existing, amount },
          ],
          headerVerify: { gasUsed: 0 },
        },
      ],
      post: {
        [fresh]: amount > 0n ? { balance: amount * GWEI, nonce: 0 } : null,
        [existing]: { balance: 5n + amount * GWEI },
      },
    };
  });

blockchainTest("add_up")
  .description("Withdrawals to one address add up, over a long list and over blocks, whatever their indices.")
  .define(({ pre }) => {
    const address = pre.nonexistentAccount();
    const withdrawal = { address, amount: 1, index: 2n ** 64n - 1n, validatorIndex: 2n ** 64n - 1n };
    return {
      blocks: [
        { withdrawals: range(1, 130).map(() => ({ address, amount: 1 })) },
        { withdrawals: [withdrawal, withdrawal] },
      ],
      post: { [address]: { balance: 132n * GWEI } },
    };
  });

blockchainTest("runs_no_code")
  .description("A withdrawal to a contract or to a precompile runs nothing.")
  .define(({ pre, fork }) => {
    const addresses = [pre.deployContract({ code: Op.SSTORE(0, 1) }), ...fork.precompiles()];
    return {
      blocks: [{ withdrawals: addresses.map((address) => ({ address, amount: 1 })) }],
      post: Object.fromEntries(addresses.map((address) => [address, { balance: GWEI, storage: {} }])),
    };
  });

blockchainTest("after_transactions")
  .description("A block's transactions do not see its withdrawals, and those of the next block do.")
  .verifySync()
  .define(({ pre }) => {
    const address = pre.fundEoa(1).address;
    const tx = { sender: pre.fundEoa(), to: pre.deployContract({ code: Op.SSTORE(Op.NUMBER, Op.BALANCE(address)) }) };
    return {
      blocks: [{ txs: [tx], withdrawals: [{ address, amount: 1 }] }, { txs: [tx] }],
      post: { [tx.to]: { storage: { 1: 1, 2: GWEI + 1n } } },
    };
  });

blockchainTest("cannot_fund_its_own_block")
  .description("A transaction cannot spend a withdrawal of the same block.")
  .define(({ pre }) => {
    const sender = pre.fundEoa(1);
    const withdrawals = [{ address: sender, amount: GWEI }];
    return {
      blocks: [
        { withdrawals, txs: [{ sender, error: TransactionException.INSUFFICIENT_ACCOUNT_FUNDS }] },
        { withdrawals },
        { txs: [{ sender }] },
      ],
      post: { [sender.address]: { nonce: 1 } },
    };
  });

blockchainTest("to_a_destroyed_contract")
  .description("A withdrawal to a contract that the block destroyed makes a plain account.")
  .validBefore("EIP4758")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const address = computeCreateAddress({ address: sender });
    return {
      blocks: [
        { txs: [{ sender, to: null, data: Op.SELFDESTRUCT(sender), value: 5 }], withdrawals: [{ address, amount: 1 }] },
      ],
      post: { [address]: { balance: GWEI, nonce: 0 } },
    };
  });

blockchainTest("wrong_root")
  .description("The header must commit to the block's withdrawals.")
  .blockchainTestOnly() // A payload has no such root.
  .parametrize(
    ["count", "withdrawalsRoot"],
    [
      [1, EMPTY_ROOT],
      [0, 1],
    ],
    { ids: ["empty_root", "no_withdrawals"] },
  )
  .define(({ pre, count, withdrawalsRoot }) => {
    const address = pre.nonexistentAccount();
    return {
      blocks: [
        {
          withdrawals: range(1, count).map(() => ({ address, amount: 1 })),
          rlpModifier: { withdrawalsRoot },
          exception: BlockException.INVALID_WITHDRAWALS_ROOT,
        },
      ],
      post: { [address]: null },
    };
  });

blockchainTest("activates")
  .description("Headers have a withdrawals root from the fork on, and not before.")
  .validAtTransitionTo("Shanghai")
  .blockchainTestOnly()
  .define(() => headerFieldActivates("withdrawalsRoot", EMPTY_ROOT));

blockchainTest("missing_list")
  .description("A body without a list of withdrawals is invalid, though its header has the root of an empty one.")
  .define(() => ({
    blocks: [
      {
        omitFromBody: ["withdrawals"],
        exception: [BlockException.RLP_WITHDRAWALS_NOT_READ, BlockException.RLP_STRUCTURES_ENCODING],
      },
      { headerVerify: { withdrawalsRoot: EMPTY_ROOT } },
    ],
  }));
