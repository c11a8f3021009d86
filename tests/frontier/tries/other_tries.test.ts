import { type Address, Op } from "evmfill";
import { GWEI, range } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { yellowPaper } from "../opcodes/spec.js";
import { Account } from "./spec.js";

const { blockchainTest } = yellowPaper;

const { _6210682: twin, _621068d: otherTwin, _62f, _61 } = Account;

const neighbours = yellowPaper.preAllocMutable().parametrize(
  ["others", "address"],
  named<readonly [Address[], Address]>({
    leaf_and_extension: [[twin], otherTwin],
    extension_split: [[twin, otherTwin], _62f],
    branch_above_a_branch: [[twin, _62f], _61],
  }),
);

neighbours
  .blockchainTest("new_account")
  .description("A new account splits the nodes of the accounts whose paths start like its own.")
  .define(({ pre, others, address }) => {
    for (const other of others) pre.fundAddress(other, 1);
    return {
      blocks: [{ txs: [{ sender: pre.fundEoa(), to: address, value: 2 }] }],
      post: { [address]: { balance: 2 } },
    };
  });

neighbours
  .blockchainTest("deleted_account")
  .description("The deletion of an account merges the nodes that it kept apart.")
  .validBefore("EIP6780") // From it on, no account of an earlier block can be deleted.
  .define(({ pre, others, address }) => {
    for (const other of others) pre.fundAddress(other, 1);
    pre.set(address, { nonce: 1, code: Op.SELFDESTRUCT(Op.ORIGIN), storage: { 0: 1 } });
    return { blocks: [{ txs: [{ sender: pre.fundEoa(), to: address }] }], post: { [address]: null } };
  });

// The key of a list's item is its encoded index: 0x80 for the first, then 0x01 to 0x7f, then 0x8180 and so on.
blockchainTest("transactions_and_receipts")
  .description("A block's tries hold index 0 apart from the others, and get a second branch at index 16.")
  .parametrize("count", [2, 3, 16, 17])
  .define(({ pre, count }) => {
    const [sender, to] = [pre.fundEoa(), pre.deployContract({ code: Op.LOG1(0, 0, Op.CALLVALUE) })];
    return {
      blocks: [{ txs: range(1, count).map((value) => ({ sender, to, value })) }],
      post: { [to]: { balance: (count * (count + 1)) / 2 } },
    };
  });

blockchainTest("withdrawals")
  .description("The trie of withdrawals, whose leaves are small enough to embed, is right at each length of key.")
  .validFrom("Shanghai")
  .parametrize("count", [2, 3, 17, 128, 129, 257])
  .define(({ pre, count }) => {
    const address = pre.nonexistentAccount();
    return {
      blocks: [{ withdrawals: range(1, count).map(() => ({ address, amount: 1 })) }],
      post: { [address]: { balance: BigInt(count) * GWEI } },
    };
  });
