import {
  type BlockchainFixture,
  bytesToHex,
  decodeTransaction,
  EMPTY_LIST_HASH,
  type EngineFixture,
  encodeBlock,
  headerFromJson,
  hexToBytes,
  type NewPayloadJson,
  requestsHash,
  transactionsRoot,
  type ValidBlockJson,
  withdrawalFromJson,
  withdrawalsRoot,
  ZERO_NONCE,
} from "../packages/types/index.js";

function blockOf({
  params: [payload, , parentBeaconBlockRoot, requests],
}: NewPayloadJson): Pick<ValidBlockJson, "rlp"> {
  const transactions = payload.transactions.map((hex) => decodeTransaction(hexToBytes(hex)));
  const withdrawals = payload.withdrawals?.map((json) => withdrawalFromJson(json, "withdrawal"));
  const fields = {
    ...payload,
    uncleHash: EMPTY_LIST_HASH,
    coinbase: payload.feeRecipient,
    transactionsTrie: transactionsRoot(transactions),
    receiptTrie: payload.receiptsRoot,
    bloom: payload.logsBloom,
    difficulty: 0,
    number: payload.blockNumber,
    mixHash: payload.prevRandao,
    nonce: ZERO_NONCE,
    withdrawalsRoot: withdrawals && withdrawalsRoot(withdrawals),
    parentBeaconBlockRoot,
    requestsHash: requests && requestsHash(requests.map(hexToBytes)),
  };
  return {
    rlp: bytesToHex(encodeBlock({ header: headerFromJson(fields, "payload"), transactions, ommers: [], withdrawals })),
  };
}

/** An engine fixture of valid payloads, as the blocks that a node would make of them. */
export function asBlockchainFixture({ engineNewPayloads, ...rest }: EngineFixture): BlockchainFixture {
  return { ...rest, blocks: engineNewPayloads.map(blockOf) } as BlockchainFixture;
}
