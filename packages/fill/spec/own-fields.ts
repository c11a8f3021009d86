/** The fields that a transaction type's EIP describes itself, from what a test gives. */
import type { EipTransaction, TestTools, TransactionFieldDefinition } from "../../forks/index.js";
import { badValue } from "../../support/index.js";
import {
  bytesToHex,
  ownFields,
  parseAddress,
  parseBytes,
  parseHash,
  parseValue,
  sign,
  signingDigest,
  type TransactionFormat,
  transactionOfFields,
  zeroOf,
} from "../../types/index.js";
import { testSpelling } from "./described-values.js";
import type { Eoa } from "./eoa.js";
import type { Nonces } from "./nonces.js";

type Fields = Record<string, unknown>;

const SPELLING = testSpelling({ anyWidth: true });
const DIGEST_SIZE = 32;

const definitionsOf = (format: TransactionFormat): TransactionFieldDefinition[] =>
  ownFields(format) as TransactionFieldDefinition[];

/** Those that have a `fromTest` are empty for now. A field named `sender` is the signer, unless the test says otherwise. */
export function plainOwnFields(format: TransactionFormat, spec: object, field: string, signer: Eoa): Fields {
  const entries = definitionsOf(format).map(({ name, shape, fromTest }) => {
    const stated = (spec as Fields)[name];
    const given = fromTest ? undefined : name === "sender" ? (stated ?? signer) : stated;
    return [name, given === undefined ? zeroOf(shape) : parseValue(shape, given, `${field}.${name}`, SPELLING)];
  });
  return Object.fromEntries(entries);
}

/** Reads those that have a `fromTest` into `fields`, in order. */
export function completeOwnFields(
  format: TransactionFormat,
  spec: object,
  field: string,
  { fields, signer, chainId, nonces }: { fields: Fields; signer: Eoa; chainId: bigint; nonces: Nonces },
): void {
  for (const { name, shape, fromTest } of definitionsOf(format)) {
    if (!fromTest) continue;
    const tx = transactionOfFields(format, { ...fields });
    const tools: TestTools = {
      chainId,
      signer,
      tx: tx as EipTransaction,
      signingHash: bytesToHex(signingDigest(tx)),
      sign(digest, by = signer) {
        const bytes = parseBytes(digest, "sign: digest");
        if (bytes.length !== DIGEST_SIZE) throw badValue("sign: digest", `${DIGEST_SIZE} bytes`, digest);
        return sign(bytes, parseHash(by.key, "sign: the signer's key"));
      },
      nonceOf: (address) => nonces.of(parseAddress(address, "nonceOf")),
      useNonce: (address) => nonces.use(parseAddress(address, "useNonce"), tools.nonceOf(address)),
    };
    fields[name] = parseValue(shape, fromTest((spec as Fields)[name], tools), `${field}.${name}`, SPELLING);
  }
}
