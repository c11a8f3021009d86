import {
  computeCreateAddress,
  deployProbe,
  expectGas,
  expectWarm,
  gasOf,
  Op,
  probe,
  TransactionException,
} from "evmfill";
import { upfrontGas } from "../../amsterdam/eip2780_intrinsic_gas/spec.js";
import { errorIf, MAX_WORD, repeatByte, submit, succeeds } from "../../helpers/index.js";
import { COLD_SLOAD_COST, WARM_STORAGE_READ_COST } from "../eip2929_cold_and_warm_access/spec.js";
import { ACCESS_LIST_ADDRESS_COST, ACCESS_LIST_STORAGE_KEY_COST, eip2930 } from "./spec.js";

const { stateTest, transactionTest } = eip2930.validFrom("Berlin");
const typed = eip2930.validFrom("Berlin").withAllTxTypes({ selector: (type) => type > 0 });

stateTest("intrinsic_gas")
  .description("Each address and each key has its price, repeated ones too.")
  .parametrize("keysByEntry", [[], [[]], [[1]], [[1, 1, 2]], [[1], [1], []]], {
    ids: ["empty", "address", "key", "repeated_key", "repeated_address"],
  })
  .parametrize("shortfall", [0, 1])
  .define(({ pre, fork, keysByEntry, shortfall }) => {
    const address = pre.nonexistentAccount();
    const accessList = keysByEntry.map((storageKeys) => ({ address, storageKeys }));
    const gas = fork.isEipEnabled("EIP8038")
      ? upfrontGas({ accessList }).intrinsic
      : 21_000 +
        keysByEntry.length * ACCESS_LIST_ADDRESS_COST +
        keysByEntry.flat().length * ACCESS_LIST_STORAGE_KEY_COST;
    return submit(pre, {
      accessList,
      gasLimit: gas - shortfall,
      error: errorIf(shortfall > 0, TransactionException.INTRINSIC_GAS_TOO_LOW),
    });
  });

typed
  .stateTest("warms_addresses")
  .description("A listed address is warm, and gets no account.")
  .define(({ pre, txType }) => {
    const [listed, other] = [pre.nonexistentAccount(), pre.nonexistentAccount()];
    return probe(pre, [expectWarm(listed, true), expectWarm(other, false)], {
      tx: { type: txType, accessList: [{ address: listed }] },
      post: { [listed]: null },
    });
  });

typed
  .stateTest("warms_slots")
  .description("A listed slot is warm for the account that it is listed under alone.")
  .define(({ pre, txType }) => {
    const { address: to, post } = deployProbe(pre, [
      expectGas(Op.SLOAD(MAX_WORD), WARM_STORAGE_READ_COST),
      expectGas(Op.SLOAD(2), COLD_SLOAD_COST),
    ]);
    const accessList = [
      { address: to, storageKeys: [MAX_WORD] },
      { address: pre.nonexistentAccount(), storageKeys: [2] },
    ];
    return { tx: { type: txType, sender: pre.fundEoa(), to, accessList }, post };
  });

stateTest("outlasts_a_revert")
  .description("A listed address stays warm when a frame that used it reverts.")
  .define(({ pre }) => {
    const address = pre.nonexistentAccount();
    return probe(pre, [succeeds(pre, [Op.BALANCE(address), Op.REVERT(0, 0)]), expectWarm(address, true)], {
      tx: { accessList: [{ address }] },
    });
  });

stateTest("slots_of_a_new_contract")
  .description("A creating transaction can warm the slots of the contract that it makes.")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const address = computeCreateAddress({ address: sender });
    return {
      tx: { sender, to: null, data: Op.SSTORE(0, gasOf(Op.SLOAD(1))), accessList: [{ address, storageKeys: [1] }] },
      post: { [address]: { storage: { 0: WARM_STORAGE_READ_COST } } },
    };
  });

eip2930
  .blockchainTest("before_the_fork")
  .description("A block before Berlin cannot hold a transaction of type 1.")
  .validAt("Istanbul")
  .define(({ pre }) => ({
    blocks: [
      {
        txs: [
          {
            type: 1,
            sender: pre.fundEoa(),
            error: [TransactionException.TYPE_1_TX_PRE_FORK, TransactionException.TYPE_NOT_SUPPORTED],
          },
        ],
      },
    ],
  }));

transactionTest("malformed_list")
  .description("A listed address has 20 bytes, and a key 32.")
  .parametrize(
    ["addressSize", "keySize", "error"],
    [
      [19, 32, TransactionException.RLP_INVALID_ACCESS_LIST_ADDRESS_TOO_SHORT],
      [21, 32, TransactionException.RLP_INVALID_ACCESS_LIST_ADDRESS_TOO_LONG],
      [20, 31, TransactionException.RLP_INVALID_ACCESS_LIST_STORAGE_TOO_SHORT],
      [20, 33, TransactionException.RLP_INVALID_ACCESS_LIST_STORAGE_TOO_LONG],
    ],
    { ids: ["short_address", "long_address", "short_key", "long_key"] },
  )
  .define(({ pre, addressSize, keySize, error }) => ({
    tx: {
      type: 1,
      sender: pre.fundEoa(),
      gasLimit: 100_000,
      rlpModifier: { accessList: [[repeatByte(1, addressSize), [repeatByte(1, keySize)]]] },
      error,
    },
  }));
