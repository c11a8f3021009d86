/** Warns of a test whose result the protocol leaves undefined, or on which clients differ. */
import { PRECOMPILE_NUMBERS } from "../../forks/index.js";
import { warn } from "../../support/index.js";
import { type Address, type Alloc, isEmptyAccount, wordToAddress } from "../../types/index.js";
import { builtinTool, type Frame, type Tracer, type TransitionTool } from "../../vm/index.js";
import type { ResolvedChainSpec, ResolvedStateSpec } from "../spec/resolved.js";

const RIPEMD160 = wordToAddress(BigInt(PRECOMPILE_NUMBERS.ripemd160));

const EMPTY_ACCOUNT =
  "the pre-state has an empty account, which EIP-7523 rules out from Paris on, so clients may treat it in any way";
const STORAGE_COLLISION =
  "a contract is created at an account that has only storage. Clients differ on whether that is a collision, and EIP-7610, which said so, was declined";
const RIPEMD160_CLEARING =
  "an empty account 0x03 is reached by a call that is undone. geth and the Python specification differ on whether it is deleted; the fixture follows geth";

function storageOnlyAddresses(pre: Alloc): Set<Address> {
  const found = new Set<Address>();
  for (const [address, { nonce, code, storage }] of pre) {
    if (nonce === 0n && code.length === 0 && storage.size > 0) found.add(address);
  }
  return found;
}

class DisputeTracer implements Tracer {
  #hasFailedInRipemd = false;

  constructor(private readonly storageOnly: ReadonlySet<Address>) {}

  enter({ isCreation, account }: Frame): void {
    if (!isCreation || !this.storageOnly.has(account.address)) return;
    if (account.nonce === 0n && account.currentStorage().size > 0) warn(STORAGE_COLLISION, { detail: account.address });
  }

  exit({ account, halt }: Frame): void {
    if (account.address === RIPEMD160 && halt && !halt.keepsGas) this.#hasFailedInRipemd = true;
  }

  /** geth keeps a touch with no value through any revert. The specification keeps any failed call, but not past a failed transaction. */
  endTransaction({ state, rules, halt }: Frame): void {
    const account = state.peek(RIPEMD160);
    const specificationDeletes = !halt && (account.touched || this.#hasFailedInRipemd);
    this.#hasFailedInRipemd = false;
    if (!rules.clearEmptyAccounts || !account.exists || !isEmptyAccount(account)) return;
    if (account.touched !== specificationDeletes) warn(RIPEMD160_CLEARING);
  }
}

/**
 * Warns of the pre-state, and gives a tool that warns of what it executes. Only a forged account can start a dispute,
 * so only a test that has one is run a second time, on the built-in VM.
 */
export function watchForDisputes(
  { fork, pre }: ResolvedStateSpec | ResolvedChainSpec,
  tool: TransitionTool,
): TransitionTool {
  const empty = [...pre].filter(([, account]) => isEmptyAccount(account)).map(([address]) => address);
  if (empty.length > 0 && fork.transitionsTo().rules.proofOfStake) warn(EMPTY_ACCOUNT, { detail: empty[0] });
  const storageOnly = storageOnlyAddresses(pre);
  if (storageOnly.size === 0 && !empty.includes(RIPEMD160)) return tool;
  return {
    version: tool.version,
    transition(input) {
      const result = tool.transition(input);
      builtinTool.transition({ ...input, tracer: new DisputeTracer(storageOnly) });
      return result;
    },
  };
}
