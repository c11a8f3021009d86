# Erigon's messages, by exception, from its execution/protocol and execution/engineapi.
TransactionException.TYPE_NOT_SUPPORTED: &unsupported /transaction type not supported|is not supported by signer/
TransactionException.TYPE_1_TX_PRE_FORK: *unsupported
TransactionException.TYPE_2_TX_PRE_FORK: *unsupported
TransactionException.TYPE_3_TX_PRE_FORK: *unsupported
TransactionException.TYPE_3_TX_ZERO_BLOBS_PRE_FORK: *unsupported
TransactionException.TYPE_4_TX_PRE_FORK: *unsupported
TransactionException.SENDER_NOT_EOA: sender not an eoa
TransactionException.NONCE_MISMATCH_TOO_HIGH: nonce too high
TransactionException.NONCE_MISMATCH_TOO_LOW: nonce too low
TransactionException.NONCE_IS_MAX: nonce has max value
TransactionException.NONCE_TOO_BIG: nonce has max value
TransactionException.GASPRICE_OVERFLOW: fee cap higher than 2^256-1
TransactionException.PRIORITY_OVERFLOW: tip higher than 2^256-1
TransactionException.INVALID_SIGNATURE_VRS:
  - invalid transaction v, r, s values
  - &chain invalid chain id for signer
  - &unrecoverable /recovery failed|invalid public key/
TransactionException.EC_RECOVERY_FAIL: *unrecoverable
TransactionException.INVALID_CHAINID: *chain
TransactionException.INSUFFICIENT_ACCOUNT_FUNDS: &funds insufficient funds for
TransactionException.GASLIMIT_PRICE_PRODUCT_OVERFLOW: *funds
TransactionException.INSUFFICIENT_MAX_FEE_PER_GAS: fee cap less than block base fee
TransactionException.INSUFFICIENT_MAX_FEE_PER_BLOB_GAS: max fee per blob gas too low
TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS: &tip tip higher than fee cap
TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS_2: *tip
TransactionException.INTRINSIC_GAS_TOO_LOW: &gas intrinsic gas too low
TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST: *gas
TransactionException.INITCODE_SIZE_EXCEEDED: max initcode size exceeded
TransactionException.GAS_ALLOWANCE_EXCEEDED: &room /(?<!blob )gas limit reached/
TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM: gas limit too high
TransactionException.TYPE_3_TX_INVALID_BLOB_VERSIONED_HASH: invalid blob versioned hash
TransactionException.TYPE_3_TX_ZERO_BLOBS: must contain at least one blob
TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED:
  - blob transaction has too many blobs
  - &allowance /blobs.blobgas exceeds max|blob gas limit reached/
TransactionException.TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED: *allowance
TransactionException.TYPE_3_TX_CONTRACT_CREATION: &create wrong size for To
TransactionException.TYPE_4_TX_CONTRACT_CREATION: [*create, contract creation not allowed with type4]
TransactionException.TYPE_4_EMPTY_AUTHORIZATION_LIST: must have at least one authorization

BlockException.INVALID_UNCLES_HASH: non empty uncle hash
BlockException.IMPORT_IMPOSSIBLE_UNCLES_OVER_PARIS: [non empty uncle hash, uncles not allowed]
BlockException.EXTRA_DATA_TOO_BIG: extra-data longer than
BlockException.UNKNOWN_PARENT: unknown ancestor
BlockException.UNKNOWN_PARENT_ZERO: unknown ancestor
# Erigon looks a parent up by hash and number.
BlockException.INVALID_BLOCK_NUMBER: [invalid block number, unknown ancestor]
BlockException.INVALID_BLOCK_TIMESTAMP_OLDER_THAN_PARENT: timestamp older than parent
BlockException.INVALID_DIFFICULTY: invalid difficulty
BlockException.IMPORT_IMPOSSIBLE_DIFFICULTY_OVER_PARIS: invalid difficulty
BlockException.IMPORT_IMPOSSIBLE_PARIS_WRONG_POS: invalid nonce
BlockException.GASLIMIT_TOO_BIG: "invalid gasLimit: have"
BlockException.INVALID_GASLIMIT: [invalid gas limit, "invalid gasLimit: have"]
BlockException.INVALID_BASEFEE_PER_GAS: invalid baseFee
BlockException.INVALID_GAS_USED: /(?<!blob )gas used by execution/
BlockException.INVALID_GAS_USED_ABOVE_LIMIT: "invalid gasUsed: have"
BlockException.GAS_USED_OVERFLOW: ["invalid gasUsed: have", *room]
BlockException.INVALID_LOG_BLOOM: [invalid bloom, bloom computed by execution]
BlockException.INVALID_STATE_ROOT: wrong trie root
BlockException.INVALID_RECEIPTS_ROOT: [receiptHash mismatch, mismatched receipt headers]
BlockException.INVALID_BLOCK_HASH: invalid block hash
BlockException.INCORRECT_BLOCK_FORMAT: [header is missing, /missing (withdrawals|requests)Hash/, before fork, "rlp: "]
BlockException.BLOB_GAS_USED_ABOVE_LIMIT: *allowance
BlockException.INCORRECT_BLOB_GAS_USED: /(blobGasUsed|blob gas used) by execution/
BlockException.INCORRECT_EXCESS_BLOB_GAS: "invalid excessBlobGas: have"
BlockException.INVALID_VERSIONED_HASHES: mismatch blob hashes
BlockException.RLP_STRUCTURES_ENCODING: ["rlp: ", typed txn marshalled as RLP string]
BlockException.INVALID_REQUESTS: invalid requests root hash
BlockException.INVALID_DEPOSIT_EVENT_LAYOUT: could not parse requests logs
BlockException.SYSTEM_CONTRACT_EMPTY: Empty Code at
BlockException.SYSTEM_CONTRACT_CALL_FAILED: Unprecedented Syscall failure
BlockException.INVALID_BLOCK_ACCESS_LIST: invalid block access list
