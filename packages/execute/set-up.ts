/** The transactions that make a test's pre state. */
import type { Fork } from "../forks/index.js";
import { Initcode, Op } from "../lang/index.js";
import {
  type Account,
  type Alloc,
  delegationTarget,
  EMPTY_BYTES,
  signAuthorization,
  ZERO_ADDRESS,
} from "../types/index.js";
import { type LiveSpec, MAX_TRANSACTION_BYTES, skipIf } from "./eligibility.js";
import type { Errand } from "./seed.js";

/** Covers one authorization on every fork. Nodes' estimates of such a transaction are not dependable. */
const DELEGATION_GAS = 500_000n;

function deployment({ code, storage, balance }: Account, fork: Fork, maxGas: bigint): Errand {
  const initcodePrefix = [...storage].map(([slot, value]) => Op.SSTORE(slot, value));
  const initcode = Initcode({ deployCode: code, initcodePrefix });
  const data = initcode.bytes;
  const isTooLarge =
    data.length > Math.min(fork.limits().initcodeSize, MAX_TRANSACTION_BYTES) ||
    BigInt(initcode.gasCost(fork)) +
      BigInt(fork.transactionIntrinsicCostCalculator()({ calldata: data, contractCreation: true })) >
      maxGas;
  skipIf(isTooLarge, "needs a contract that is too large to deploy in one transaction");
  return { to: null, value: balance, data };
}

/** Contracts come first and in the test's order, since their addresses were worked out from the seed's next nonces. */
export function setUpErrands({ keys, stubs, fork, chainId }: LiveSpec, pre: Alloc, maxGas: bigint): Errand[] {
  const contracts = [...pre].filter(([address]) => !keys.has(address) && !stubs.has(address));
  const errands = contracts.map(([, account]) => deployment(account, fork, maxGas));
  for (const [address, key] of keys) {
    const { balance = 0n, code = EMPTY_BYTES } = pre.get(address) ?? {};
    // The money goes first: once the account delegates, a transfer would run code.
    if (balance > 0n) errands.push({ to: address, value: balance, data: EMPTY_BYTES });
    const target = delegationTarget(code);
    if (target === undefined) continue;
    skipIf(!fork.txTypes().includes(4) || target === ZERO_ADDRESS, "needs a delegation that no transaction can make");
    const authorizationList = [signAuthorization({ chainId, address: target, nonce: 0n }, key)];
    errands.push({ to: ZERO_ADDRESS, value: 0n, data: EMPTY_BYTES, authorizationList, gasLimit: DELEGATION_GAS });
  }
  return errands;
}
