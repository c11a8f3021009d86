# ethrex's messages, by exception, from its TxValidationError, InvalidBlockError and the errors of headers and bodies.
TransactionException.TYPE_NOT_SUPPORTED: transactions are not supported before
TransactionException.TYPE_3_TX_PRE_FORK: &blobs Type 3 transactions are not supported
TransactionException.TYPE_3_TX_ZERO_BLOBS_PRE_FORK: *blobs
TransactionException.TYPE_4_TX_PRE_FORK: Type 4 transactions are not supported
TransactionException.SENDER_NOT_EOA: shouldn't be a contract
TransactionException.NONCE_MISMATCH_TOO_HIGH: Nonce mismatch
TransactionException.NONCE_MISMATCH_TOO_LOW: Nonce mismatch
TransactionException.NONCE_IS_MAX: Nonce is max
TransactionException.NONCE_TOO_BIG: Nonce is max
TransactionException.GASLIMIT_PRICE_PRODUCT_OVERFLOW: Gas limit price product overflow
TransactionException.INSUFFICIENT_ACCOUNT_FUNDS: Insufficient account funds
TransactionException.INSUFFICIENT_MAX_FEE_PER_GAS: Insufficient max fee per gas
TransactionException.INSUFFICIENT_MAX_FEE_PER_BLOB_GAS: Insufficient max fee per blob gas
TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS: &tip is greater than max fee per gas
TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS_2: *tip
TransactionException.INTRINSIC_GAS_TOO_LOW: lower than the minimum gas cost
TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST: lower than the gas cost floor
TransactionException.INITCODE_SIZE_EXCEEDED: Initcode size exceeded
TransactionException.GAS_ALLOWANCE_EXCEEDED: Gas allowance exceeded
TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM: Transaction gas limit exceeds maximum
TransactionException.TYPE_3_TX_INVALID_BLOB_VERSIONED_HASH: Invalid blob versioned hash
TransactionException.TYPE_3_TX_ZERO_BLOBS: Type 3 transaction without blobs
TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED: &allowance [Blob count exceeded, Exceeded MAX_BLOB_]
TransactionException.TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED: *allowance
TransactionException.TYPE_3_TX_CONTRACT_CREATION: [Contract creation in blob transaction, &noTo "decoding field 'to'"]
TransactionException.TYPE_4_EMPTY_AUTHORIZATION_LIST: Empty authorization list
TransactionException.TYPE_4_TX_CONTRACT_CREATION: [Contract creation in type 4 transaction, *noTo]

BlockException.INVALID_UNCLES_HASH: Ommers hash is not the default
BlockException.IMPORT_IMPOSSIBLE_UNCLES_OVER_PARIS: [Ommers hash is not the default, Ommers is not empty]
BlockException.EXTRA_DATA_TOO_BIG: Extra data is too long
BlockException.UNKNOWN_PARENT: &orphan [Parent block not found, Parent hash is incorrect]
BlockException.UNKNOWN_PARENT_ZERO: *orphan
BlockException.INVALID_BLOCK_NUMBER: Block number is not one greater
BlockException.INVALID_BLOCK_TIMESTAMP_OLDER_THAN_PARENT: Timestamp is not greater than parent
BlockException.INVALID_DIFFICULTY: Difficulty is not zero
BlockException.IMPORT_IMPOSSIBLE_DIFFICULTY_OVER_PARIS: Difficulty is not zero
BlockException.IMPORT_IMPOSSIBLE_PARIS_WRONG_POS: Nonce is not zero
BlockException.INVALID_GASLIMIT: Gas limit changed more than allowed
BlockException.INVALID_BASEFEE_PER_GAS: Base fee per gas is incorrect
BlockException.INVALID_GAS_USED: Gas used doesn't match value in header
BlockException.INVALID_GAS_USED_ABOVE_LIMIT: Gas used is greater than gas limit
BlockException.GAS_USED_OVERFLOW: [Gas used is greater than gas limit, Gas allowance exceeded]
BlockException.INVALID_STATE_ROOT: World State Root does not match
BlockException.INVALID_RECEIPTS_ROOT: Receipts Root does not match
BlockException.INVALID_TRANSACTIONS_ROOT: Transactions root does not match
BlockException.INVALID_WITHDRAWALS_ROOT: Withdrawals root does not match
BlockException.INCORRECT_BLOCK_FORMAT: /(gas|used|root|hash|number) is (not )?present/
BlockException.BLOB_GAS_USED_ABOVE_LIMIT: Exceeded MAX_BLOB_
BlockException.INCORRECT_BLOB_GAS_USED: Blob gas used doesn't match value in header
BlockException.INCORRECT_EXCESS_BLOB_GAS: Excess blob gas is incorrect
BlockException.RLP_BLOCK_LIMIT_EXCEEDED: Maximum block size exceeded
BlockException.INVALID_REQUESTS: Requests hash does not match
BlockException.INVALID_DEPOSIT_EVENT_LAYOUT: Invalid deposit request layout
BlockException.SYSTEM_CONTRACT_EMPTY: System call failed
BlockException.SYSTEM_CONTRACT_CALL_FAILED: System call failed
BlockException.INVALID_BLOCK_ACCESS_LIST:
  [&hash Block access list hash does not match, Block access list contains index]
BlockException.INVALID_BAL_HASH: *hash
