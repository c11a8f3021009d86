/** The state as the functions of EIPs see it: by address, with every argument checked. */
import type { StateReader, WorldState } from "../../forks/index.js";
import { badValue, InputError } from "../../support/index.js";
import {
  type Address,
  isEmptyAccount,
  parseAddress,
  parseBytes,
  parseInteger,
  parseQuantity,
} from "../../types/index.js";
import { mapKey } from "../state/live-account.js";
import { transfer } from "./accounts.js";
import type { BlockContext } from "./context.js";
import { WRITE_PROTECTION } from "./halt.js";

const MAX_TOPICS = 4;

const word = (value: bigint, field: string) => parseQuantity(value, field, 256);

export function stateReader({ state }: BlockContext): StateReader {
  const account = (address: Address) => state.account(parseAddress(address, "address"));
  return {
    exists: (address) => account(address).exists,
    isEmpty: (address) => isEmptyAccount(account(address)),
    balance: (address) => account(address).balance,
    nonce: (address) => account(address).nonce,
    code: (address) => account(address).code.slice(),
    storage(address, key) {
      const slot = account(address).slot(word(key, "slot"));
      slot.accessed = true;
      return slot.value;
    },
    transientStorage(address, key) {
      return BigInt(state.peek(parseAddress(address, "address")).transient?.get(mapKey(word(key, "slot"))) ?? 0);
    },
  };
}

export function worldState(context: BlockContext, isStatic: boolean): WorldState {
  const { state } = context;
  const peek = (address: Address) => state.peek(parseAddress(address, "address"));
  const requireWritable = () => {
    if (isStatic) throw WRITE_PROTECTION;
  };
  const writable = (address: Address) => {
    requireWritable();
    return state.access(peek(address));
  };
  return Object.assign(stateReader(context), {
    addBalance(address, given) {
      const [account, amount] = [writable(address), parseInteger(given, "amount")];
      if (account.balance + amount < 0n) throw new InputError(`${address} has ${account.balance} wei, not ${-amount}`);
      state.addBalance(account, amount);
    },
    transfer(from, to, given) {
      const [payer, payee, value] = [writable(from), writable(to), word(given, "value")];
      if (payer.balance < value) return false;
      transfer(context, payer, payee, value);
      return true;
    },
    setNonce: (address, nonce) => state.setNonce(writable(address), parseQuantity(nonce, "nonce", 64)),
    setCode: (address, code) => state.setCode(writable(address), Uint8Array.from(parseBytes(code, "code"))),
    setStorage(address, key, value) {
      const account = writable(address);
      const slot = account.slot(word(key, "slot"));
      slot.accessed = true;
      state.setStorage(account, slot, word(value, "value"));
    },
    setTransientStorage(address, key, value) {
      requireWritable();
      state.setTransient(peek(address), word(key, "slot"), word(value, "value"));
    },
    log(address, topics, data) {
      requireWritable();
      if (topics.length > MAX_TOPICS) throw badValue("topics", `at most ${MAX_TOPICS}`, topics);
      state.logs.push({
        address: parseAddress(address, "address"),
        topics: topics.map((topic) => word(topic, "topic")),
        data: Uint8Array.from(parseBytes(data, "data")),
      });
    },
    addRefund(gas) {
      if (!Number.isSafeInteger(gas)) throw badValue("addRefund", "an integer", gas);
      state.refund += gas;
    },
    warm: (address, key) => state.warm(key === undefined ? peek(address) : peek(address).slot(word(key, "slot"))),
  } satisfies Omit<WorldState, keyof StateReader>);
}
