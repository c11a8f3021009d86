/** Decodes transactions and blocks with EthereumJS, which shares no code with our encoders, into fixture JSON. */
import type { Block, BlockHeader } from "@ethereumjs/block";
import type { Common, CustomCrypto } from "@ethereumjs/common";
import type { TypedTransaction } from "@ethereumjs/tx";
import {
  BoundedCache,
  bytesToHex,
  evenHex,
  HEADER_FIELDS,
  type Hex,
  hexToBytes,
  InputError,
  keccakHash,
  lazyModule,
  messageOf,
  type NewPayloadJson,
  recoverAddress,
  requestsHash,
} from "../../types/index.js";

const commonModule = lazyModule<typeof import("@ethereumjs/common")>("@ethereumjs/common");
const txModule = lazyModule<typeof import("@ethereumjs/tx")>("@ethereumjs/tx");
const blockModule = lazyModule<typeof import("@ethereumjs/block")>("@ethereumjs/block");

/** Forks that EthereumJS names otherwise. The later blob-only forks encode as BPO2 does. */
const HARDFORK_NAMES: Record<string, string> = {
  Frontier: "chainstart",
  EIP150: "tangerineWhistle",
  EIP158: "spuriousDragon",
  ConstantinopleFix: "petersburg",
  Merge: "paris",
  BPO3: "bpo2",
  BPO4: "bpo2",
  BPO5: "bpo2",
};

function hardforkOf(fork: string): string | undefined {
  const name = (HARDFORK_NAMES[fork] ?? fork).toLowerCase();
  return Object.values(commonModule().Hardfork).find((hardfork) => hardfork.toLowerCase() === name);
}

const commons = new BoundedCache<string, Common | undefined>(64, (key) => {
  const [chainId = "", fork = ""] = key.split(" ");
  const hardfork = hardforkOf(fork);
  if (hardfork === undefined) return undefined;
  const { createCustomCommon, Mainnet } = commonModule();
  // Mainnet's block numbers would bring in its one-off rules, such as the DAO's extra data.
  const hardforks = Mainnet.hardforks.map(({ name }) => ({ name, block: name === "dao" ? null : 0 }));
  // A blob transaction demands a KZG library, which only the network wrapper uses; fixtures hold no wrappers.
  const customCrypto = { kzg: {} } as CustomCrypto;
  return createCustomCommon({ chainId, hardforks }, Mainnet, { hardfork, customCrypto });
});

/** The decoder's settings for a fork, or undefined for a fork that it does not know. */
export function decoderFor(fork: string, chainId: Hex): Common | undefined {
  return commons.get(`${chainId} ${fork}`);
}

async function decoding<T>(field: string, decode: () => T): Promise<Awaited<T>> {
  try {
    return await decode();
  } catch (error) {
    throw new InputError(
      `${field}: EthereumJS refuses it: ${messageOf(error).replace(/ \((tx type|block )\S*.*$/s, "")}`,
    );
  }
}

function optionalQuantity(value: bigint | string | undefined): Hex | undefined {
  return value === undefined ? undefined : evenHex(value === "0x" ? 0n : BigInt(value));
}

function senderOf(tx: TypedTransaction) {
  const { v = 0n, r = 0n, s = 0n } = tx;
  // The signed message is EthereumJS's. Its own curve arithmetic would take most of the time of a check.
  return recoverAddress(tx.getMessageToVerifySignature(), { yParity: tx.type === 0 ? (v + 1n) % 2n : v, r, s });
}

/** The fields that the transaction of a block and that of a state fixture have in common. */
function sharedFields(tx: TypedTransaction) {
  const json = tx.toJSON();
  return {
    nonce: evenHex(tx.nonce),
    gasPrice: optionalQuantity(json.gasPrice),
    maxPriorityFeePerGas: optionalQuantity(json.maxPriorityFeePerGas),
    maxFeePerGas: optionalQuantity(json.maxFeePerGas),
    gasLimit: evenHex(tx.gasLimit),
    to: json.to ?? "",
    value: evenHex(tx.value),
    data: json.data,
    accessList: json.accessList,
    maxFeePerBlobGas: optionalQuantity(json.maxFeePerBlobGas),
    blobVersionedHashes: json.blobVersionedHashes,
    authorizationList: json.authorizationList?.map(({ chainId, address, nonce, yParity, r, s }) => ({
      chainId: optionalQuantity(chainId),
      address,
      nonce: optionalQuantity(nonce),
      v: optionalQuantity(yParity),
      yParity: optionalQuantity(yParity),
      r: optionalQuantity(r),
      s: optionalQuantity(s),
    })),
    sender: senderOf(tx),
  };
}

export function decodeTransactionAgain(field: string, bytes: Hex, common: Common) {
  return decoding(field, () => {
    const tx = txModule().createTxFromRLP(hexToBytes(bytes), { common });
    return { fields: sharedFields(tx), hash: bytesToHex(tx.hash()) };
  });
}

function blockTransactionFields(tx: TypedTransaction) {
  const { gasPrice, ...fields } = sharedFields(tx);
  const [v, r, s] = [tx.v, tx.r, tx.s].map(optionalQuantity);
  // EEST leaves a `gasPrice` on some transactions whose type has none, so there it is not compared.
  return { type: evenHex(tx.type), ...fields, ...(gasPrice && { gasPrice }), v, r, s };
}

function headerFields(header: BlockHeader): Record<string, Hex | undefined> {
  const fields: Record<string, Hex | undefined> = {};
  for (const name of HEADER_FIELDS) {
    const value = header[name === "bloom" ? "logsBloom" : name];
    if (typeof value === "bigint") fields[name] = evenHex(value);
    else fields[name] = value && bytesToHex(value instanceof Uint8Array ? value : value.bytes);
  }
  return { ...fields, hash: bytesToHex(header.hash()) };
}

async function checkBodyRoots(block: Block): Promise<void> {
  if (!(await block.transactionsTrieIsValid())) throw new Error("the transactions do not give the header's root");
  if (!block.uncleHashIsValid()) throw new Error("the ommers do not give the header's hash");
  if (block.withdrawals && !(await block.withdrawalsTrieIsValid())) {
    throw new Error("the withdrawals do not give the header's root");
  }
}

export function decodeBlockAgain(field: string, rlp: Hex, common: Common) {
  return decoding(field, async () => {
    // A genesis may set a difficulty or a nonce that its fork would not allow a later block.
    const block = blockModule().createBlockFromRLP(hexToBytes(rlp), { common, skipConsensusFormatValidation: true });
    await checkBodyRoots(block);
    // The decoder fills in a header field that is missing, which only a round trip shows.
    if (bytesToHex(block.serialize()) !== rlp) throw new Error("the block encodes back to other bytes");
    return {
      blockHeader: headerFields(block.header),
      transactions: block.transactions.map(blockTransactionFields),
      uncleHeaders: block.uncleHeaders.map(headerFields),
      withdrawals: block.withdrawals?.map(({ index, validatorIndex, address, amount }) => ({
        index: evenHex(index),
        validatorIndex: evenHex(validatorIndex),
        address: address.toString(),
        amount: evenHex(amount),
      })),
      blocknumber: String(block.header.number),
    };
  });
}

/** Rebuilds the block from an engine call's parameters, which fails unless it has the payload's `blockHash`. */
export async function rebuildPayload(field: string, params: NewPayloadJson["params"], common: Common): Promise<void> {
  const [{ blockAccessList, ...payload }, , parentBeaconBlockRoot, requests] = params;
  const withHeaderFields = {
    ...payload,
    parentBeaconBlockRoot,
    requestsHash: requests && requestsHash(requests.map(hexToBytes)),
    blockAccessListHash: blockAccessList && keccakHash(hexToBytes(blockAccessList)),
  };
  await decoding(field, () => blockModule().createBlockFromExecutionPayload(withHeaderFields, { common }));
}
