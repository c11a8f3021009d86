import {
  type BlockAccessListSpec,
  type Code,
  computeCreateAddress,
  Initcode,
  Op,
  type Pre,
  type StateTestSpec,
} from "evmfill";
import { call, GWEI, PUSH_GAS } from "../../helpers/index.js";
import {
  ACCESS_OPCODES,
  ACCOUNT_ACCESSES,
  COLD_ACCOUNT_ACCESS,
  COLD_STORAGE_ACCESS,
} from "../eip8038_state_access_gas/spec.js";
import { eip7928 } from "./spec.js";

const tests = eip7928.validFrom("Amsterdam");

/** Calls `code`, and expects what `expectations` gives for the contract's address. */
function running(
  pre: Pre,
  code: Code,
  expectations: (contract: string) => BlockAccessListSpec["accountExpectations"],
): StateTestSpec {
  const to = pre.deployContract({ code, storage: { 1: 1 } });
  return { tx: { sender: pre.fundEoa(), to }, expectedBlockAccessList: { accountExpectations: expectations(to) } };
}

// Each change is listed under the index of its transaction, with the value after it.
tests.blockchainTest("changes_by_transaction").define(({ pre }) => {
  const sender = pre.fundEoa();
  const to = pre.deployContract({ code: Op.SSTORE(0, Op.CALLVALUE) });
  const accountExpectations = {
    [sender.address]: { nonceChanges: [1, 2].map((index) => ({ blockAccessIndex: index, postNonce: index })) },
    [to]: {
      balanceChanges: [
        { blockAccessIndex: 1, postBalance: 3 },
        { blockAccessIndex: 2, postBalance: 7 },
      ],
      storageChanges: [
        {
          slot: 0,
          slotChanges: [
            { blockAccessIndex: 1, postValue: 3 },
            { blockAccessIndex: 2, postValue: 4 },
          ],
        },
      ],
    },
  };
  return {
    blocks: [{ txs: [3, 4].map((value) => ({ sender, to, value })), expectedBlockAccessList: { accountExpectations } }],
  };
});

// A write that leaves a slot as it was, or that is reverted, is listed as a read.
tests
  .stateTest("write_without_change")
  .parametrize("kind", ["same_value", "round_trip", "reverted"] as const)
  .define(({ pre, kind }) => {
    const code = {
      same_value: Op.SSTORE(1, 1),
      round_trip: [Op.SSTORE(1, 2), Op.SSTORE(1, 1)],
      reverted: [Op.SSTORE(1, 2), Op.REVERT(0, 0)],
    }[kind];
    return running(pre, code, (contract) => ({ [contract]: { storageReads: [1], storageChanges: [] } }));
  });

// An account that is only looked at is listed, with nothing recorded.
tests
  .stateTest("account_read")
  .parametrize("opcode", ACCESS_OPCODES)
  .define(({ pre, opcode }) => {
    const address = pre.nonexistentAccount();
    const access = ACCOUNT_ACCESSES[opcode](address);
    return running(pre, access, () => ({ [address]: { empty: true } }));
  });

// An access is listed only if there was gas to pay for it.
tests
  .stateTest("access_needs_gas")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shortfall }) => {
    const address = pre.nonexistentAccount();
    const accountReader = pre.deployContract({ code: Op.BALANCE(address) });
    const slotReader = pre.deployContract({ code: Op.SLOAD(7) });
    const code = [
      call(accountReader, { gas: PUSH_GAS + COLD_ACCOUNT_ACCESS - shortfall }),
      call(slotReader, { gas: PUSH_GAS + COLD_STORAGE_ACCESS - shortfall }),
    ];
    return running(pre, code, () => ({
      [address]: shortfall ? null : { empty: true },
      [slotReader]: { storageReads: shortfall ? [] : [7] },
    }));
  });

// A transaction's own access list adds nothing.
tests.stateTest("transaction_access_list").define(({ pre }) => {
  const address = pre.fundEoa(1);
  return {
    tx: { sender: pre.fundEoa(), accessList: [{ address, storageKeys: [1] }] },
    expectedBlockAccessList: { accountExpectations: { [address.address]: null } },
  };
});

// Deployed code and delegations are code changes. A delegate is listed only once it is called.
tests.blockchainTest("code_changes").define(({ pre }) => {
  const [sender, signer] = [pre.fundEoa(), pre.fundEoa(1)];
  const delegate = pre.deployContract({ code: Op.STOP });
  const deployCode = Op.PUSH0;
  const accountExpectations: BlockAccessListSpec["accountExpectations"] = {
    [computeCreateAddress({ address: sender, nonce: 0 })]: {
      codeChanges: [{ blockAccessIndex: 1, newCode: deployCode }],
    },
    [signer.address]: { codeChanges: [{ blockAccessIndex: 2, newCode: `0xef0100${delegate.slice(2)}` }] },
    [delegate]: null,
  };
  const txs = [
    { sender, to: null, data: Initcode({ deployCode }) },
    { sender, authorizationList: [{ signer, address: delegate }] },
  ];
  return {
    blocks: [
      { txs, expectedBlockAccessList: { accountExpectations } },
      {
        txs: [{ sender, to: signer }],
        expectedBlockAccessList: { accountExpectations: { [delegate]: { empty: true } } },
      },
    ],
  };
});

// Withdrawals come after the transactions. A block with none of those leaves its coinbase out.
tests.blockchainTest("withdrawals").define(({ pre }) => {
  const [paid, unpaid, coinbase] = [pre.nonexistentAccount(), pre.nonexistentAccount(), pre.nonexistentAccount()];
  const accountExpectations = {
    [paid]: { balanceChanges: [{ blockAccessIndex: 1, postBalance: 2n * GWEI }] },
    [unpaid]: { empty: true as const },
    [coinbase]: null,
  };
  const withdrawals = [
    { address: paid, amount: 2 },
    { address: unpaid, amount: 0 },
  ];
  return { blocks: [{ coinbase, withdrawals, expectedBlockAccessList: { accountExpectations } }] };
});

// The system calls before the transactions have index zero.
tests.blockchainTest("system_call").define(() => {
  const beaconRoots = "0x000f3df6d732807ef1319fb7b8bb8522d0beac02";
  const storageChanges = [{ slot: 12, slotChanges: [{ blockAccessIndex: 0, postValue: 12 }] }];
  return {
    blocks: [
      { timestamp: 12, expectedBlockAccessList: { accountExpectations: { [beaconRoots]: { storageChanges } } } },
    ],
  };
});
