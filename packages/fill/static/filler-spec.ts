/** Reads one test of a filler into the parts of ordinary state test specs. */
import { ENV_KEYS } from "../../fixtures/index.js";
import { type Address, type Alloc, addressOfKey, type Hex, wordToHash } from "../../types/index.js";
import { DEFAULT_DIFFICULTY, DEFAULT_EXTRA_DATA } from "../spec/environment.js";
import type { ResolvedEnvironment } from "../spec/resolved.js";
import type { AccessListSpec, TransactionSpec } from "../spec/transaction.js";
import { readAccount, readAddress, readNumber, readPre, readWord } from "./accounts.js";
import { type CodeContext, readCode } from "./code-notation.js";
import { type ExpectSection, type Indexes, readExpectSections } from "./expect-sections.js";
import type { Field } from "./field.js";
import { parseFixedBytes } from "./scalars.js";
import { parseTag, type TagResolver, TagTable } from "./tags.js";

interface FillerSpec {
  readonly env: ResolvedEnvironment;
  readonly pre: Alloc;
  readonly sections: readonly ExpectSection[];
  transaction(indexes: Indexes): TransactionSpec;
}

const DEFAULT_BASE_FEE = 10n;

function optionalNumber(map: Field, key: string, bits?: number): bigint | undefined {
  const field = map.optional(key);
  return field && readNumber(field, bits);
}

function readEnvironment(env: Field, tags: TagResolver): ResolvedEnvironment {
  const difficulty = optionalNumber(env, ENV_KEYS.difficulty) ?? DEFAULT_DIFFICULTY;
  return {
    coinbase: readAddress(env.get(ENV_KEYS.coinbase), tags),
    gasLimit: readNumber(env.get(ENV_KEYS.gasLimit), 64),
    number: readNumber(env.get(ENV_KEYS.number), 64),
    timestamp: readNumber(env.get(ENV_KEYS.timestamp), 64),
    extraData: DEFAULT_EXTRA_DATA,
    difficulty,
    // Opcode 0x44 then gives the same value before and after Paris.
    prevRandao: wordToHash(optionalNumber(env, ENV_KEYS.mixHash) ?? difficulty),
    baseFeePerGas: optionalNumber(env, ENV_KEYS.baseFeePerGas) ?? DEFAULT_BASE_FEE,
    excessBlobGas: optionalNumber(env, ENV_KEYS.excessBlobGas, 64),
  };
}

function readSecretKey(transaction: Field, table: TagTable): Hex {
  const sender = transaction.optional("sender");
  return transaction.get("secretKey").read((text) => {
    const tag = parseTag(text);
    const key = tag ? table.secretKey(tag) : parseFixedBytes(text, 32);
    const address = addressOfKey(key);
    if (sender && readAddress(sender, table.resolve) !== address) throw sender.error(`secretKey is that of ${address}`);
    return key;
  });
}

/** The fields of the fee model that the transaction uses must all be there, and no others. */
function readFees(transaction: Field): TransactionSpec {
  const number = (key: string) => readNumber(transaction.get(key));
  const has = (...keys: string[]) => keys.some((key) => transaction.optional(key));
  const hasBlobs = has("maxFeePerBlobGas", "blobVersionedHashes");
  if (!hasBlobs && !has("maxFeePerGas", "maxPriorityFeePerGas")) return { gasPrice: number("gasPrice") };
  if (has("gasPrice")) throw transaction.get("gasPrice").key.error("give gasPrice or the EIP-1559 fees, not both");
  const fees = { maxFeePerGas: number("maxFeePerGas"), maxPriorityFeePerGas: number("maxPriorityFeePerGas") };
  if (!hasBlobs) return fees;
  const hashes = transaction.get("blobVersionedHashes").items();
  const blobVersionedHashes = hashes.map((hash) => hash.read((text) => parseFixedBytes(text, 32)));
  return { ...fees, maxFeePerBlobGas: number("maxFeePerBlobGas"), blobVersionedHashes };
}

function readAccessList(list: Field, tags: TagResolver): AccessListSpec[] {
  return list.items().map((entry) => ({
    address: readAddress(entry.get("address"), tags),
    storageKeys: entry
      .get("storageKeys")
      .items()
      .map((key) => readWord(key, tags)),
  }));
}

function readDataItem(item: Field, context: CodeContext): TransactionSpec {
  if (item.isScalar) return { data: readCode(item, context) };
  return {
    data: readCode(item.get("data"), context),
    accessList: readAccessList(item.get("accessList"), context.tags),
  };
}

function readRecipient(to: Field, tags: TagResolver): Address | null {
  return to.text.trim() === "" ? null : readAddress(to, tags);
}

function readTransaction(transaction: Field, table: TagTable, context: CodeContext): FillerSpec["transaction"] {
  const list = <T>(key: string, read: (item: Field) => T) => transaction.get(key).items().map(read);
  const common: TransactionSpec = {
    secretKey: readSecretKey(transaction, table),
    to: readRecipient(transaction.get("to"), context.tags),
    nonce: readNumber(transaction.get("nonce")),
    ...readFees(transaction),
  };
  const dataItems = list("data", (item) => readDataItem(item, context));
  const gasLimits = list("gasLimit", (item) => readNumber(item));
  const values = list("value", (item) => readNumber(item));
  return ({ data, gas, value }) => {
    const tx = { ...common, ...dataItems[data], gasLimit: gasLimits[gas], value: values[value] };
    // Fillers' legacy transactions are signed without EIP-155 on every fork.
    return tx.gasPrice !== undefined && !tx.accessList ? { ...tx, protected: false } : tx;
  };
}

/** Compiles all the code of the test. */
export function readFillerSpec(test: Field): FillerSpec {
  const solidity = test.optional("solidity");
  const table = new TagTable(test.get("pre"), (account, tags) => readAccount(account, { tags, solidity }));
  const context = { tags: table.resolve, solidity };
  return {
    env: readEnvironment(test.get("env"), context.tags),
    pre: readPre(test.get("pre"), context),
    transaction: readTransaction(test.get("transaction"), table, context),
    sections: readExpectSections(test, context),
  };
}
