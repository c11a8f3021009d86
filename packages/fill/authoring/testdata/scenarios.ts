/** Tests that use every part of a spec. Unit tests fill them, and the checks run their fixtures on real clients. */
import type { ForkName } from "../../../forks/index.js";
import {
  Bal,
  BlockException,
  type BlockSpec,
  benchmarkTest,
  blockchainTest,
  consolidationRequest,
  depositRequest,
  extCall,
  hashRequests,
  jumpLoop,
  Op,
  param,
  Storage,
  stateTest,
  TransactionException,
  testGroup,
  withdrawalRequest,
  withInvalidAccessLists,
} from "../../index.js";

const COINBASE = "0x2adc25665018aa1fe0e6bc666dac8fc2697ff9ba";
const ETHER = 10n ** 18n;
const from = (fork: ForkName) => testGroup().validFrom(fork);

export const environment = stateTest("environment")
  .parametrize("number", [1, 5])
  .define(({ pre, fork, number }) => {
    const env = {
      number,
      timestamp: 77,
      gasLimit: 9_000_000,
      feeRecipient: 0xc01b,
      difficulty: 0x123456,
      prevRandao: 0xabc,
      baseFeePerGas: 14,
      excessBlobGas: 10_000_000,
      slotNumber: 9,
    };
    const storage = new Storage();
    const seen = [
      [Op.NUMBER, number],
      [Op.TIMESTAMP, 77],
      [Op.GASLIMIT, 9_000_000],
      [Op.COINBASE, 0xc01b],
      [Op.PREVRANDAO, fork.gte("Paris") ? 0xabc : 0x123456],
      ...(fork.gte("London") ? [[Op.BASEFEE, 14] as const] : []),
      ...(fork.gte("Cancun") ? [[Op.BLOBBASEFEE, fork.blobGasPriceCalculator()({ excessBlobGas: 1e7 })] as const] : []),
      ...(fork.gte("Amsterdam") ? [[Op.SLOTNUM, 9] as const] : []),
    ] as const;
    const to = pre.deployContract({ code: seen.map(([opcode, value]) => Op.SSTORE(storage.storeNext(value), opcode)) });
    return { env, tx: { sender: pre.fundEoa(), to }, post: { [to]: { storage } } };
  });

export const coinbaseFee = stateTest("coinbase_fee")
  .validUntil("Osaka")
  .define(({ pre, fork }) => ({
    tx: { sender: pre.fundEoa(), gasPrice: 10 },
    post: { [COINBASE]: { balance: 21_000 * (fork.gte("London") ? 3 : 10) } },
  }));

export const rejectedTransactions = stateTest("rejected_transactions")
  .parametrizeByFork("fault", (fork) => [
    param({ nonce: 1, error: TransactionException.NONCE_MISMATCH_TOO_HIGH }, { id: "nonce" }),
    param({ value: 10n ** 22n, error: TransactionException.INSUFFICIENT_ACCOUNT_FUNDS }, { id: "funds" }),
    param({ s: 0, error: TransactionException.INVALID_SIGNATURE_VRS }, { id: "signature" }),
    ...(fork.supportsBlobs()
      ? [param({ maxFeePerBlobGas: 0, error: TransactionException.INSUFFICIENT_MAX_FEE_PER_BLOB_GAS }, { id: "blob" })]
      : []),
  ])
  .define(({ pre, fault }) => ({ tx: { sender: pre.fundEoa(), ...fault }, post: { [COINBASE]: null } }));

const CORRUPTIONS = {
  state_root: { rlpModifier: { stateRoot: 1 }, exception: BlockException.INVALID_STATE_ROOT },
  gas_used: { rlpModifier: { gasUsed: 1 }, exception: BlockException.INVALID_GAS_USED },
  transactions_root: { rlpModifier: { transactionsTrie: 1 }, exception: BlockException.INVALID_TRANSACTIONS_ROOT },
  timestamp: { timestamp: 12, exception: BlockException.INVALID_BLOCK_TIMESTAMP_OLDER_THAN_PARENT },
  gas_limit: { gasLimit: 60_000_000, exception: BlockException.INVALID_GASLIMIT },
  extra_data: { extraData: new Uint8Array(33), exception: BlockException.EXTRA_DATA_TOO_BIG },
} satisfies Record<string, BlockSpec>;

export const invalidInMidChain = blockchainTest("invalid_in_mid_chain")
  .parametrize("corruption", Object.values(CORRUPTIONS), { ids: Object.keys(CORRUPTIONS) })
  .define(({ pre, corruption }) => {
    const sender = pre.fundEoa();
    const to = pre.deployContract({ code: Op.SSTORE(Op.NUMBER, Op.CALLVALUE) });
    const txs = (value: number) => [{ sender, to, value }];
    return {
      blocks: [
        { txs: txs(1) },
        { txs: txs(2), ...corruption, expectedPostState: { [to]: { storage: { 1: 1 } } } },
        { txs: txs(3), headerVerify: { number: 2, timestamp: 24 } },
      ],
      post: { [to]: { storage: { 1: 1, 2: 3 } }, [sender.address]: { nonce: 2 } },
    };
  });

export const malformedTransaction = blockchainTest("malformed_transaction").define(({ pre }) => {
  const tx = { sender: pre.fundEoa(), rlpModifier: { nonce: "0x0001" } } as const;
  return { blocks: [{ txs: [{ ...tx, error: TransactionException.RLP_LEADING_ZEROS_NONCE }] }] };
});

export const ommers = blockchainTest("ommers")
  .validBefore("Paris")
  .define(({ pre, fork }) => {
    const [miner, nephew] = [pre.nonexistentAccount(), pre.nonexistentAccount()];
    const reward = fork.blockReward();
    return {
      blocks: [{}, {}, { feeRecipient: nephew, ommers: [{ number: 1, coinbase: miner }] }],
      post: { [miner]: { balance: (reward * 6n) / 8n }, [nephew]: { balance: reward + reward / 32n } },
    };
  });

export const withdrawals = from("Shanghai")
  .blockchainTest("withdrawals")
  .define(({ pre }) => {
    const address = pre.nonexistentAccount();
    const paid = [1, 2].map((amount) => ({ address, amount }));
    return {
      blocks: [
        { withdrawals: paid, rlpModifier: { withdrawalsRoot: 1 }, exception: BlockException.INVALID_WITHDRAWALS_ROOT },
        { withdrawals: paid },
      ],
      post: { [address]: { balance: 3n * 10n ** 9n } },
    };
  });

export const headerShape = blockchainTest("header_shape")
  .validAtTransitionTo("Cancun")
  .define(() => ({
    blocks: [
      { timestamp: 14_999, rlpModifier: { blobGasUsed: 0 }, exception: BlockException.INCORRECT_BLOCK_FORMAT },
      { timestamp: 15_000, rlpModifier: { excessBlobGas: null }, exception: BlockException.INCORRECT_BLOCK_FORMAT },
      { timestamp: 14_999, headerVerify: { excessBlobGas: null } },
      { timestamp: 15_000, headerVerify: { excessBlobGas: 0 } },
    ],
  }));

export const londonTransition = blockchainTest("london_transition")
  .validAtTransitionTo("London")
  .define(({ pre }) => {
    const txs = [{ sender: pre.fundEoa() }];
    return { blocks: [{}, {}, {}, { txs }, { txs, headerVerify: { baseFeePerGas: 1e9, gasLimit: 240e6 } }, { txs }] };
  });

export const requests = from("Prague")
  .blockchainTest("requests")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const made = [
      consolidationRequest({ sourceAddress: sender, sourcePubkey: 1, targetPubkey: 2 }),
      withdrawalRequest({ sourceAddress: sender, validatorPubkey: 3, amount: 0x0102 }),
      depositRequest({ pubkey: 4, withdrawalCredentials: 5, amount: 32e9, signature: 6 }),
      depositRequest({ pubkey: 7, withdrawalCredentials: 8, amount: 1e9, signature: 9, index: 1 }),
    ];
    const txs = made.map((request) => ({ sender, ...request.call }));
    const exception = BlockException.INVALID_REQUESTS;
    return {
      blocks: [
        { txs, requests: made.slice(1), exception },
        { txs, requests: ["0x01"], exception },
        { txs, requests: made, headerVerify: { requestsHash: hashRequests(made) } },
      ],
      post: { [made[2]?.call.to as string]: { balance: 33n * ETHER } },
    };
  });

export const missingSystemContract = from("Prague")
  .blockchainTest("missing_system_contract")
  .preAllocMutable()
  .define(({ pre }) => {
    pre.set("0x00000961ef480eb55e80d19ad83579a64c007002", null);
    return { blocks: [{ exception: BlockException.SYSTEM_CONTRACT_EMPTY }] };
  });

export const authorizations = from("Prague")
  .blockchainTest("authorizations")
  .define(({ pre }) => {
    const [sender, other] = [pre.fundEoa(), pre.fundEoa({ delegation: "Self" })];
    const address = pre.deployContract({ code: Op.SSTORE(0, 1) });
    const authorizationList = [
      { address, signer: sender },
      { address, signer: other, chainId: 2 },
      { address, signer: other },
    ];
    return {
      blocks: [{ txs: [{ sender, to: other, authorizationList }, { sender }, { sender: other }] }],
      post: {
        [sender.address]: { nonce: 3, code: ["0xef0100", address] },
        [other.address]: { nonce: 3, storage: { 0: 1 } },
      },
    };
  });

export const accessLists = from("Amsterdam")
  .blockchainTest("access_lists")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const to = pre.deployContract({ code: Op.SSTORE(1, Op.ADD(Op.SLOAD(2), 5)) });
    const txs = [{ sender, to }];
    const accountExpectations = {
      [sender.address]: { nonceChanges: [{ postNonce: 1 }], storageReads: [] },
      [to]: { storageChanges: [{ slot: 1, slotChanges: [{ postValue: 5 }] }], storageReads: [2] },
      [pre.nonexistentAccount()]: null,
    };
    return {
      blocks: [
        {
          txs,
          expectedBlockAccessList: { accountExpectations, modify: Bal.modifyStorage(to, 1, 1, 6) },
          exception: BlockException.INVALID_BLOCK_ACCESS_LIST,
        },
        withInvalidAccessLists({ txs: [...txs, { sender }] }),
      ],
      post: { [to]: { storage: { 1: 5 } } },
    };
  });

export const benchmarks = from("Byzantium")
  .benchmarkTest("generators")
  .parametrize("codeGenerator", [
    param(jumpLoop({ attackBlock: Op.POP(Op.ADDRESS) }), { id: "jump_loop" }),
    param(extCall({ attackBlock: Op.ADDRESS, codePaddingOpcode: Op.INVALID }), { id: "ext_call" }),
  ])
  .define(({ pre, codeGenerator }) => ({
    codeGenerator,
    targetOpcode: Op.ADDRESS,
    setupTxs: [{ sender: pre.fundEoa() }],
  }));
