/** Runs a constructor on the built-in VM, and puts what it leaves into a test's `pre`. */
import { isDeepStrictEqual } from "node:util";
import type { Fork } from "../../forks/index.js";
import { InputError, inContext } from "../../support/index.js";
import {
  type Account,
  type Address,
  bytesToBigInt,
  createAddress,
  EMPTY_ACCOUNT,
  isEmptyAccount,
  keccak256,
} from "../../types/index.js";
import { describeRevert } from "../explain/revert-data.js";
import type { Eoa } from "../spec/eoa.js";
import type { PreState } from "../spec/pre.js";
import { runAlone } from "./sandbox.js";

interface Creation {
  readonly fork: Fork;
  readonly deployer: Eoa;
  readonly initCode: Uint8Array;
  readonly value: bigint;
  readonly label: string;
}

interface Created {
  readonly address: Address;
  readonly account: Account;
  /** The other accounts that the constructor made or changed. */
  readonly others: readonly (readonly [Address, Account])[];
}

function create(pre: PreState, { fork, deployer, initCode, value }: Creation, nonce: bigint): Created {
  const before = new Map(pre.accounts).set(deployer.address, { ...EMPTY_ACCOUNT, nonce, balance: value });
  const { alloc, output, halt } = runAlone(fork, before, { key: deployer.key, nonce, to: null, data: initCode, value });
  const address = createAddress(deployer.address, nonce);
  const account = alloc.get(address);
  if (halt || !account) {
    const reason =
      halt === "execution reverted"
        ? `reverted with ${describeRevert(output, { address, code: initCode })}`
        : `failed: ${halt}`;
    throw new InputError(`the constructor ${reason}`);
  }
  const isChanged = ([other, after]: [Address, Account]) =>
    other !== address &&
    other !== deployer.address &&
    !isEmptyAccount(after) &&
    after !== before.get(other) &&
    !isDeepStrictEqual(after, before.get(other));
  return { address, account, others: [...alloc].filter(isChanged) };
}

/** The deployer's own account is left as it was. */
export function deploy(pre: PreState, creation: Creation): Omit<Created, "others"> {
  // A nonce far above any that the deployer will reach, so that its own creations never collide with this one.
  let nonce = 2n ** 62n + (bytesToBigInt(keccak256(creation.initCode)) >> 196n);
  const isTaken = (offset: bigint) => pre.get(createAddress(creation.deployer.address, nonce + offset));
  while (isTaken(0n) || isTaken(1n)) nonce++;
  const { address, account, others } = create(pre, creation, nonce);
  if (others.length === 0 && isDeepStrictEqual(account, create(pre, creation, nonce + 1n).account)) {
    return { account, address: pre.deployContract({ ...account, label: creation.label }) };
  }
  inContext("the constructor uses its own address or changes other accounts, so it cannot be moved", () => {
    for (const [at, content] of [[address, account] as const, ...others]) pre.set(at, content);
  });
  pre.labels.set(address, creation.label);
  return { address, account };
}
