# Nimbus's messages, by exception, from its source of August 2026.
TransactionException.TYPE_NOT_SUPPORTED: Tx type detected before
TransactionException.TYPE_1_TX_PRE_FORK: EIP-2930 Tx type detected before
TransactionException.TYPE_2_TX_PRE_FORK: EIP-1559 Tx type detected before
TransactionException.TYPE_3_TX_PRE_FORK: &blobs EIP-4844 Tx type detected before
TransactionException.TYPE_3_TX_ZERO_BLOBS_PRE_FORK: *blobs
TransactionException.TYPE_4_TX_PRE_FORK: EIP-7702 Tx type detected before
TransactionException.SENDER_NOT_EOA: sender is not an EOA
TransactionException.NONCE_MISMATCH_TOO_HIGH: account nonce mismatch
TransactionException.NONCE_MISMATCH_TOO_LOW: account nonce mismatch
TransactionException.NONCE_IS_MAX: nonce at maximum
TransactionException.NONCE_TOO_BIG: nonce at maximum
TransactionException.INVALID_SIGNATURE_VRS: [signature form, &unrecoverable Could not get sender]
TransactionException.EC_RECOVERY_FAIL: *unrecoverable
TransactionException.INVALID_CHAINID: chain id mismatch
TransactionException.INSUFFICIENT_ACCOUNT_FUNDS: not enough cash
TransactionException.INSUFFICIENT_MAX_FEE_PER_GAS: maxFee is smaller than baseFee
TransactionException.INSUFFICIENT_MAX_FEE_PER_BLOB_GAS: maxFeePerBlobGas smaller than blobGasPrice
TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS: &tip maxFee is smaller than maxPriorityFee
TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS_2: *tip
TransactionException.INTRINSIC_GAS_TOO_LOW: &gas [not enough gas to perform calculation, calldata floor exceeds]
TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST: *gas
TransactionException.INITCODE_SIZE_EXCEEDED: initcode size exceeds
TransactionException.GAS_ALLOWANCE_EXCEEDED: &room /block (header )?gas ?[Ll]imit (exceeded|reached)|gas used exceeds limit/
TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM: /tx.gasLimit \d+ exceeds maximum/
TransactionException.TYPE_3_TX_INVALID_BLOB_VERSIONED_HASH: blobVersionedHash has invalid version
TransactionException.TYPE_3_TX_ZERO_BLOBS: there must be at least one blob
TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED: [exceeds MAX_BLOBS_PER_TX, &allowance exceeds maximum allowance]
TransactionException.TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED: *allowance
TransactionException.TYPE_3_TX_CONTRACT_CREATION: destination must be not empty
TransactionException.TYPE_4_TX_CONTRACT_CREATION: destination must be not empty
TransactionException.TYPE_4_EMPTY_AUTHORIZATION_LIST: authorization list must not empty

BlockException.TOO_MANY_UNCLES: Number of uncles exceed limit
BlockException.UNCLE_IN_CHAIN: /[Dd]uplicate uncle/
BlockException.UNCLE_IS_ANCESTOR: Uncle cannot be an ancestor
BlockException.UNCLE_IS_BROTHER: [&dangling Uncle's parent is not an ancestor, uncle block number larger]
BlockException.UNCLE_PARENT_INCORRECT: *dangling
BlockException.UNCLE_UNKNOWN_PARENT: *dangling
BlockException.INVALID_UNCLES_HASH: [ommersHash mismatch, header suggests, Header suggests, &ommers Invalid ommers hash]
BlockException.IMPORT_IMPOSSIBLE_UNCLES_OVER_PARIS: *ommers
BlockException.EXTRA_DATA_TOO_BIG: extraData larger than
BlockException.EXTRA_DATA_INVALID_DAO: should be marked DAO
BlockException.INVALID_BLOCK_NUMBER: must be numbered consecutively
BlockException.INVALID_BLOCK_TIMESTAMP_OLDER_THAN_PARENT: [timestamp must be strictly later, Invalid timestamp]
BlockException.INVALID_DIFFICULTY: [header difficulty is too low, Non-zero difficulty]
BlockException.IMPORT_IMPOSSIBLE_DIFFICULTY_OVER_PARIS: Non-zero difficulty
BlockException.IMPORT_IMPOSSIBLE_PARIS_WRONG_POS: Non-zero nonce
BlockException.GASLIMIT_TOO_BIG: exceeds GAS_LIMIT_MAXIMUM
BlockException.INVALID_GASLIMIT: [invalid gas limit, exceeds GAS_LIMIT_MAXIMUM]
BlockException.INVALID_BASEFEE_PER_GAS: "invalid baseFee: have"
BlockException.INVALID_GAS_USED: [gasUsed mismatch, zero gasUsed but transactions present]
BlockException.INVALID_GAS_USED_ABOVE_LIMIT: &aboveLimit smaller or equal gasLimit
BlockException.GAS_USED_OVERFLOW: [*aboveLimit, *room]
BlockException.INVALID_LOG_BLOOM: bloom mismatch
BlockException.INVALID_STATE_ROOT: stateRoot mismatch
BlockException.INVALID_RECEIPTS_ROOT: receiptRoot mismatch
BlockException.INVALID_TRANSACTIONS_ROOT: [Mismatched txRoot, Transactions missing from body, with empty txRoot]
BlockException.INVALID_WITHDRAWALS_ROOT: Mismatched withdrawalsRoot
BlockException.INVALID_BLOCK_HASH: blockhash mismatch
BlockException.INCORRECT_BLOCK_FORMAT:
  - /(Pre|Post)-\w+ block (header |body )?must (not )?have/
  - /(unexpected|expect) EIP-4844/
  - /expected to have base fee|baseFee before London/
BlockException.BLOB_GAS_USED_ABOVE_LIMIT: *allowance
BlockException.INCORRECT_BLOB_GAS_USED: not equal header.blobGasUsed
BlockException.INCORRECT_EXCESS_BLOB_GAS: not equal header.excessBlobGas
BlockException.INVALID_VERSIONED_HASHES: invalid blob versionedHashes
BlockException.RLP_STRUCTURES_ENCODING: Failed to decode block in payload
BlockException.RLP_BLOCK_LIMIT_EXCEEDED: exceeded MAX_RLP_BLOCK_SIZE
BlockException.INVALID_REQUESTS: requestsHash mismatch
# Nimbus checks only a deposit log's length.
BlockException.INVALID_DEPOSIT_EVENT_LAYOUT: [deposit wrong length, requestsHash mismatch]
BlockException.SYSTEM_CONTRACT_CALL_FAILED: /process(Dequeue|Builder)\w+Requests/
BlockException.INVALID_BLOCK_ACCESS_LIST:
  [&list blockAccessList failed, &hash blockAccessListHash mismatch, Failed to decode BAL]
BlockException.INVALID_BAL_HASH: *hash
BlockException.BLOCK_ACCESS_LIST_GAS_LIMIT_EXCEEDED: *list
