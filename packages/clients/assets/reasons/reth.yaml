# reth's messages, by exception, from its source of August 2026 and alloy's. Those of transactions are revm's.
TransactionException.TYPE_NOT_SUPPORTED: /Eip\d+ is not supported/
TransactionException.TYPE_1_TX_PRE_FORK: [Eip2930 is not supported, access list not supported]
TransactionException.TYPE_2_TX_PRE_FORK: Eip1559 is not supported
TransactionException.TYPE_3_TX_PRE_FORK: &blobs /Eip4844 is not supported|(blob gas|blob versioned hashes) not supported/
TransactionException.TYPE_3_TX_ZERO_BLOBS_PRE_FORK: *blobs
TransactionException.TYPE_4_TX_PRE_FORK: [Eip7702 is not supported, authorization list not supported]
TransactionException.SENDER_NOT_EOA: senders with deployed code
TransactionException.NONCE_MISMATCH_TOO_HIGH: /nonce \d+ too high/
TransactionException.NONCE_MISMATCH_TOO_LOW: /nonce \d+ too low/
TransactionException.NONCE_IS_MAX: nonce overflow in transaction
TransactionException.INVALID_CHAINID: [invalid chain ID, missing chain ID]
TransactionException.INSUFFICIENT_ACCOUNT_FUNDS: [lack of funds, overflow payment in transaction]
TransactionException.GASLIMIT_PRICE_PRODUCT_OVERFLOW: overflow payment in transaction
TransactionException.INSUFFICIENT_MAX_FEE_PER_GAS: gas price is less than basefee
TransactionException.INSUFFICIENT_MAX_FEE_PER_BLOB_GAS: is greater than max fee per blob gas
TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS: priority fee is greater than max fee
TransactionException.INTRINSIC_GAS_TOO_LOW: /call gas cost .* exceeds the gas limit/
TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST: /gas floor .* exceeds the gas limit/
TransactionException.INITCODE_SIZE_EXCEEDED: create initcode size limit
TransactionException.TYPE_3_TX_INVALID_BLOB_VERSIONED_HASH: blob version not supported
TransactionException.TYPE_3_TX_ZERO_BLOBS: empty blobs
# Such a transaction cannot be decoded, since its `to` has no bytes.
TransactionException.TYPE_3_TX_CONTRACT_CREATION: [blob create transaction, &noTo unexpected length]
TransactionException.TYPE_4_TX_CONTRACT_CREATION: *noTo
TransactionException.TYPE_4_EMPTY_AUTHORIZATION_LIST: empty authorization list
TransactionException.TYPE_4_INVALID_AUTHORIZATION_FORMAT: authorization list tx has invalid fields
TransactionException.GAS_ALLOWANCE_EXCEEDED: &room /caller gas limit exceeds the block|more than blocks? available gas/
TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM: is greater than the cap
TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED: &allowance [too many blobs, exceeds maximum allowance]
TransactionException.TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED: *allowance
TransactionException.INVALID_SIGNATURE_VRS: &unrecoverable /signer recovery error|[Ff]ailed to recover/
TransactionException.EC_RECOVERY_FAIL: *unrecoverable

BlockException.INVALID_UNCLES_HASH: [mismatched block ommer hash, &ommers ommer root after merge is not empty]
BlockException.IMPORT_IMPOSSIBLE_UNCLES_OVER_PARIS: *ommers
BlockException.EXTRA_DATA_TOO_BIG: [/extra data \d+ exceeds max length/, invalid payload extra data]
BlockException.UNKNOWN_PARENT: &orphan [/block parent .* is not known/, mismatched parent hash]
BlockException.UNKNOWN_PARENT_ZERO: *orphan
BlockException.INVALID_BLOCK_NUMBER: does not match parent block number
BlockException.INVALID_BLOCK_TIMESTAMP_OLDER_THAN_PARENT: is in the past compared to the parent
BlockException.INVALID_DIFFICULTY: &difficulty difficulty after merge is not zero
BlockException.IMPORT_IMPOSSIBLE_DIFFICULTY_OVER_PARIS: *difficulty
BlockException.IMPORT_IMPOSSIBLE_PARIS_WRONG_POS: nonce after merge is not zero
BlockException.GASLIMIT_TOO_BIG: &tooBig /(exceed|is above) the maximum allowed (gas )?limit/
BlockException.INVALID_GASLIMIT: [/child gas.limit \d+ (exceeds|is below)/, *tooBig]
BlockException.INVALID_BASEFEE_PER_GAS: [block base fee mismatch, invalid payload base fee]
BlockException.INVALID_GAS_USED: block gas used mismatch
BlockException.INVALID_GAS_USED_ABOVE_LIMIT: &aboveLimit /block used gas .* is greater than gas limit/
BlockException.GAS_USED_OVERFLOW: [*aboveLimit, block gas used exceeds block gas limit, *room]
BlockException.INVALID_LOG_BLOOM: header bloom filter mismatch
BlockException.INVALID_STATE_ROOT: mismatched block state root
BlockException.INVALID_RECEIPTS_ROOT: receipt root mismatch
BlockException.INVALID_TRANSACTIONS_ROOT: mismatched block transaction root
BlockException.INVALID_WITHDRAWALS_ROOT: mismatched block withdrawals root
BlockException.INVALID_BLOCK_HASH: block hash mismatch
BlockException.INCORRECT_BLOCK_FORMAT:
  - base fee missing
  - /(missing|unexpected) (withdrawals|requests|block access list hash|slot number)/
  - /(missing|unexpected) (blob gas used|excess blob gas|parent beacon block root)/
BlockException.BLOB_GAS_USED_ABOVE_LIMIT: exceeds maximum allowance
BlockException.INCORRECT_BLOB_GAS_USED: [blob gas used mismatch, is not a multiple of blob gas per blob]
BlockException.INCORRECT_EXCESS_BLOB_GAS: invalid excess blob gas
BlockException.INVALID_VERSIONED_HASHES: blob versioned hashes do not match
BlockException.RLP_BLOCK_LIMIT_EXCEEDED: block is too large
BlockException.INVALID_REQUESTS: mismatched block requests hash
BlockException.INVALID_DEPOSIT_EVENT_LAYOUT: failed to decode deposit requests
BlockException.SYSTEM_CONTRACT_CALL_FAILED: /failed to apply .* requests contract call/
BlockException.INVALID_BLOCK_ACCESS_LIST:
  [/(invalid|failed to decode) block access list/, &hash access list hash mismatch]
BlockException.INVALID_BAL_HASH: *hash
