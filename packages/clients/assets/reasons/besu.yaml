# Besu's messages, by exception, from its source of August 2026.
TransactionException.TYPE_NOT_SUPPORTED: &unsupported /Transaction type \w+ is invalid|Unsupported transaction type/
TransactionException.TYPE_1_TX_PRE_FORK: *unsupported
TransactionException.TYPE_2_TX_PRE_FORK: *unsupported
TransactionException.TYPE_3_TX_PRE_FORK: *unsupported
TransactionException.TYPE_3_TX_ZERO_BLOBS_PRE_FORK: *unsupported
TransactionException.TYPE_4_TX_PRE_FORK: *unsupported
TransactionException.SENDER_NOT_EOA: has deployed code
TransactionException.NONCE_MISMATCH_TOO_HIGH: does not match sender account nonce
TransactionException.NONCE_MISMATCH_TOO_LOW: below sender account nonce
TransactionException.NONCE_IS_MAX: &maxNonce Nonce must be less than
TransactionException.NONCE_TOO_BIG: *maxNonce
TransactionException.GASLIMIT_PRICE_PRODUCT_OVERFLOW: Upfront gas cost cannot exceed
TransactionException.INVALID_SIGNATURE_VRS:
  - Signature s value should be less than
  - /Invalid '[rs]' value/
  - unsupported encoded `v` value
  - &unrecoverable /sender could not be extracted|Cannot recover public key/
TransactionException.EC_RECOVERY_FAIL: *unrecoverable
TransactionException.INVALID_CHAINID: [was meant for chain id, replay protected signatures is not supported]
TransactionException.INSUFFICIENT_ACCOUNT_FUNDS: exceeds transaction sender account balance
TransactionException.INSUFFICIENT_MAX_FEE_PER_GAS: gasPrice is less than the current BaseFee
TransactionException.INSUFFICIENT_MAX_FEE_PER_BLOB_GAS: max fee per blob gas less than block blob gas fee
TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS: &tip cannot be greater than max fee per gas
TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS_2: *tip
TransactionException.INTRINSIC_GAS_TOO_LOW: &gas /intrinsic gas cost \d+ exceeds gas limit/
TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST: *gas
TransactionException.INITCODE_SIZE_EXCEEDED: /Initcode size of \d+ exceeds/
TransactionException.GAS_ALLOWANCE_EXCEEDED: provided gas insufficient
TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM: Transaction gas limit must be at most
TransactionException.TYPE_3_TX_INVALID_BLOB_VERSIONED_HASH: blobs commitment version is not supported
TransactionException.TYPE_3_TX_WITH_FULL_BLOBS: &undecodable Failed to decode transactions
TransactionException.TYPE_3_TX_ZERO_BLOBS: /at least one (blob|versioned hash)|one or more versioned hashes/
TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED:
  - has too many blobs
  - &allowance /exceeds (max blob gas per block|block blob gas limit)|Invalid Blob Count/
TransactionException.TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED: *allowance
TransactionException.TYPE_3_TX_CONTRACT_CREATION: blob transactions must have a to address
TransactionException.TYPE_4_EMPTY_AUTHORIZATION_LIST: [non-empty code delegation list, at least one authorization]
TransactionException.TYPE_4_TX_CONTRACT_CREATION: code delegation transactions must have a to address
TransactionException.TYPE_4_INVALID_AUTHORIZATION_FORMAT: [*undecodable, Invalid 'chainId' value]
TransactionException.TYPE_4_INVALID_AUTHORITY_SIGNATURE: *undecodable

# Besu only logs which rule a header or a body breaks, so one message stands for all of a header's, and one for a body's.
BlockException.EXTRA_DATA_TOO_BIG:
  [extra data field larger than, Failed to decode extraData, &header Header validation failed]
BlockException.EXTRA_DATA_INVALID_DAO: *header
BlockException.INVALID_BLOCK_NUMBER: *header
BlockException.INVALID_BLOCK_TIMESTAMP_OLDER_THAN_PARENT: [block timestamp not greater than parent, *header]
BlockException.INVALID_DIFFICULTY: *header
BlockException.IMPORT_IMPOSSIBLE_DIFFICULTY_OVER_PARIS: *header
BlockException.IMPORT_IMPOSSIBLE_PARIS_WRONG_POS: *header
BlockException.IMPORT_IMPOSSIBLE_UNCLES_OVER_PARIS: *header
BlockException.GASLIMIT_TOO_BIG: *header
BlockException.INVALID_GASLIMIT: *header
BlockException.INVALID_BASEFEE_PER_GAS: *header
BlockException.INVALID_GAS_USED_ABOVE_LIMIT: *header
BlockException.GAS_USED_OVERFLOW: [gas metered exceeds block gas limit, provided gas insufficient, *header]
BlockException.INCORRECT_BLOCK_FORMAT: [Failed to decode block parameter, missing the requestsHash field, *header]
BlockException.BLOB_GAS_USED_ABOVE_LIMIT: [*allowance, *header]
BlockException.INCORRECT_BLOB_GAS_USED:
  [does not match calculated BlobGasUsed, did not consume expected blob gas, *header]
BlockException.INCORRECT_EXCESS_BLOB_GAS: [does not match calculated excessBlobGas, *header]
BlockException.INVALID_GAS_USED: &body failed to validate output of imported block
BlockException.INVALID_LOG_BLOOM: *body
BlockException.INVALID_RECEIPTS_ROOT: *body
BlockException.INVALID_TRANSACTIONS_ROOT: *body
BlockException.INVALID_WITHDRAWALS_ROOT: *body
BlockException.INVALID_UNCLES_HASH: [*body, *header]
BlockException.TOO_MANY_UNCLES: *body
BlockException.UNCLE_IN_CHAIN: *body
BlockException.UNCLE_IS_ANCESTOR: *body
BlockException.UNCLE_IS_BROTHER: *body
BlockException.UNCLE_PARENT_INCORRECT: *body
BlockException.UNCLE_UNKNOWN_PARENT: *body
BlockException.INVALID_STATE_ROOT: [World State Root does not match, *body]
BlockException.UNKNOWN_PARENT: &orphan Parent block with hash
BlockException.UNKNOWN_PARENT_ZERO: *orphan
BlockException.INVALID_BLOCK_HASH: does not match block hash parameter
BlockException.INVALID_VERSIONED_HASHES: Versioned hashes from blob transactions do not match
BlockException.RLP_STRUCTURES_ENCODING: *undecodable
BlockException.RLP_BLOCK_LIMIT_EXCEEDED: /Block size of \d+ bytes exceeds/
BlockException.INVALID_REQUESTS: Requests hash mismatch
BlockException.INVALID_DEPOSIT_EVENT_LAYOUT: /Invalid (deposit log length|\w+ (offset|size). expected)/
BlockException.SYSTEM_CONTRACT_EMPTY: Invalid system call
BlockException.SYSTEM_CONTRACT_CALL_FAILED: /System call (halted|did not execute)/
BlockException.INVALID_BLOCK_ACCESS_LIST:
  - &list /Block access list (validation failed|hash mismatch)/
  - Failed to decode block access list
BlockException.INVALID_BAL_HASH: *list
BlockException.BLOCK_ACCESS_LIST_GAS_LIMIT_EXCEEDED: /Block access list (validation failed|size exceeds)/
