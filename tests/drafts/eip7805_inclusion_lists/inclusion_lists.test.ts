import { type BlockSpec, Op, type Pre, type TransactionSpec } from "evmfill";
import { CALL_COST } from "../../amsterdam/eip2780_intrinsic_gas/spec.js";
import { ETHER } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { eip7805 } from "./spec.js";

const gasLimit = 100_000;

function listing(
  inclusionListSatisfied: boolean,
  list: BlockSpec["inclusionListTransactions"],
  block: BlockSpec = {},
): BlockSpec {
  return { ...block, inclusionListTransactions: list, expectedPayloadStatus: { inclusionListSatisfied } };
}

eip7805
  .blockchainTest("included")
  .description("A list is satisfied when it is empty, or when the block has its entries in any order.")
  .define(({ pre }) => {
    const txs = [
      { sender: pre.fundEoa(), gasLimit },
      { sender: pre.fundEoa(), gasLimit },
    ];
    const post = Object.fromEntries(txs.map(({ sender }) => [sender.address, { nonce: 1 }]));
    return { blocks: [listing(true, []), listing(true, txs.toReversed(), { txs })], post };
  });

eip7805
  .blockchainTest("omitted")
  .description(
    "A valid entry that the block lacks leaves the list unsatisfied, unless it has blobs; the block is valid.",
  )
  .withAllTxTypes()
  .define(({ pre, txType }) => {
    const [included, omitted] = [
      { sender: pre.fundEoa(), gasLimit },
      { sender: pre.fundEoa(), gasLimit, type: txType },
    ];
    const expectedBlockAccessList = { accountExpectations: { [omitted.sender.address]: null } };
    return {
      blocks: [listing(txType === 3, [included, omitted], { txs: [included], expectedBlockAccessList }), {}],
      post: { [included.sender.address]: { nonce: 1 }, [omitted.sender.address]: { nonce: 0 } },
    };
  });

const INVALID: Record<string, (pre: Pre) => TransactionSpec | `0x${string}`> = {
  nonce_too_high: (pre) => ({ sender: pre.fundEoa(), gasLimit, nonce: 1 }),
  one_wei_short: (pre) => ({ sender: pre.fundEoa(10 * gasLimit - 1), gasLimit, gasPrice: 10 }),
  below_base_fee: (pre) => ({ sender: pre.fundEoa(), gasLimit, gasPrice: 6 }),
  below_intrinsic_gas: (pre) => ({ sender: pre.fundEoa(), gasLimit: CALL_COST - 1 }),
  other_chain: (pre) => ({ sender: pre.fundEoa(), gasLimit, chainId: 99 }),
  undecodable: () => "0x02c0",
};

eip7805
  .blockchainTest("invalid_entry")
  .description("An entry that could not be included is excused, and does not excuse a valid one after it.")
  .parametrize("entry", named(INVALID))
  .define(({ pre, entry }) => {
    const [invalid, valid] = [entry(pre), { sender: pre.fundEoa(10 * gasLimit), gasLimit, gasPrice: 10 }];
    return { blocks: [listing(true, [invalid]), listing(false, [invalid, valid])] };
  });

eip7805
  .blockchainTest("room")
  .description("An entry counts just if its gas limit fits in what the block has left.")
  .parametrize("fits", [true, false])
  .define(({ pre, fits }) => {
    const burning = {
      sender: pre.fundEoa(),
      to: pre.deployContract({ code: Op.INVALID }),
      gasLimit: 900_000,
      expectedReceipt: { status: 0 },
    } as const;
    const entry = { sender: pre.fundEoa(), gasLimit: fits ? 100_000 : 100_001 };
    return { genesisEnvironment: { gasLimit: 1_000_000 }, blocks: [listing(!fits, [entry], { txs: [burning] })] };
  });

eip7805
  .blockchainTest("state_after_transactions")
  .description("Entries meet the state after the last transaction: with its nonces and transfers, and no withdrawals.")
  .define(({ pre }) => {
    const [sender, funded, withdrawn] = [pre.fundEoa(), pre.fundEoa(1), pre.fundEoa(1)];
    const txs = [{ sender, gasLimit }];
    return {
      blocks: [
        listing(true, [{ sender, gasLimit, nonce: 0, value: 1 }], { txs }),
        listing(false, [{ sender, gasLimit, nonce: 2 }], { txs }),
        listing(false, [{ sender: funded, gasLimit }], { txs: [{ sender, gasLimit, to: funded, value: ETHER }] }),
        listing(true, [{ sender: withdrawn, gasLimit }], { withdrawals: [{ address: withdrawn, amount: 10 ** 9 }] }),
      ],
      post: { [sender.address]: { nonce: 3 }, [funded.address]: { nonce: 0, balance: ETHER + 1n } },
    };
  });
