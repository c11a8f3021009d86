# geth's messages, by exception. A pattern is text to find in the message, or a /regular expression/.
TransactionException.TYPE_NOT_SUPPORTED: &unsupported transaction type not supported
TransactionException.TYPE_1_TX_PRE_FORK: *unsupported
# Before London, the state test runner looks only for a legacy gas price.
TransactionException.TYPE_2_TX_PRE_FORK: [*unsupported, &unpriced no gas price provided]
TransactionException.TYPE_3_TX_PRE_FORK:
  - *unsupported
  - *unpriced
  - data blobs present in block body
  - blob tx used but field env.ExcessBlobGas missing
TransactionException.TYPE_3_TX_ZERO_BLOBS_PRE_FORK: *unsupported
TransactionException.TYPE_4_TX_PRE_FORK: [*unsupported, *unpriced]
TransactionException.SENDER_NOT_EOA: sender not an eoa
TransactionException.NONCE_MISMATCH_TOO_HIGH: nonce too high
TransactionException.NONCE_MISMATCH_TOO_LOW: nonce too low
TransactionException.NONCE_IS_MAX: nonce has max value
TransactionException.NONCE_TOO_BIG: nonce has max value
TransactionException.NONCE_OVERFLOW: [nonce exceeds, /nonce \d+ exceeds 2\^64/, '/too long for uint64.*\.Nonce/']
TransactionException.GASLIMIT_OVERFLOW: '/too long for uint64.*\.Gas$/'
TransactionException.VALUE_OVERFLOW: [value exceeds 256 bits, invalid tx value]
TransactionException.RLP_INVALID_VALUE: invalid tx value
TransactionException.GASPRICE_OVERFLOW: max fee per gas higher than 2^256-1
TransactionException.PRIORITY_OVERFLOW: max priority fee per gas higher than 2^256-1
TransactionException.GASLIMIT_PRICE_PRODUCT_OVERFLOW: required balance exceeds 256 bits
TransactionException.INVALID_SIGNATURE_VRS:
  - invalid transaction v, r, s values
  - invalid chain id for signer
  - &unrecoverable /recovery failed|invalid public key/
TransactionException.EC_RECOVERY_FAIL: *unrecoverable
TransactionException.INVALID_CHAINID: invalid chain id for signer
TransactionException.INSUFFICIENT_ACCOUNT_FUNDS: insufficient funds for
TransactionException.INSUFFICIENT_MAX_FEE_PER_GAS: max fee per gas less than block base fee
TransactionException.INSUFFICIENT_MAX_FEE_PER_BLOB_GAS: max fee per blob gas less than block blob gas fee
TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS: &tip max priority fee per gas higher than max fee per gas
TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS_2: *tip
TransactionException.INTRINSIC_GAS_TOO_LOW: [intrinsic gas too low, "floor data gas cost: intrinsic cost"]
TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST: insufficient gas for floor data gas cost
TransactionException.INITCODE_SIZE_EXCEEDED: max initcode size exceeded
TransactionException.GAS_ALLOWANCE_EXCEEDED: gas limit reached
TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM: transaction gas limit too high
TransactionException.TYPE_3_TX_INVALID_BLOB_VERSIONED_HASH: has invalid hash version
TransactionException.TYPE_3_TX_WITH_FULL_BLOBS: unexpected blob sidecar
TransactionException.TYPE_3_TX_ZERO_BLOBS: blob transaction missing blob hashes
TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED:
  - blob transaction has too many blobs
  - &allowance /blob gas .*exceeds? maximum/
TransactionException.TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED: *allowance
TransactionException.TYPE_3_TX_CONTRACT_CREATION:
  - blob transaction of type create
  - '/too short for common.Address.*BlobTx\)\.To/'
  - missing required field 'to' in transaction
TransactionException.TYPE_4_EMPTY_AUTHORIZATION_LIST: EIP-7702 transaction with empty auth list
TransactionException.TYPE_4_TX_CONTRACT_CREATION:
  - EIP-7702 transaction cannot be used to create contract
  - '/too short for common.Address.*SetCodeTx\)\.To/'
  - missing required field 'to' in transaction
TransactionException.TYPE_4_INVALID_AUTHORIZATION_FORMAT: '/rlp: .*SetCodeTx\)\.AuthList/'
TransactionException.TYPE_4_INVALID_AUTHORITY_SIGNATURE: '/rlp: .*AuthList\[\d+\]\.[VRS]$/'

BlockException.TOO_MANY_UNCLES: too many uncles
BlockException.UNCLE_IN_CHAIN: duplicate uncle
BlockException.UNCLE_IS_ANCESTOR: uncle is ancestor
BlockException.UNCLE_IS_BROTHER: &dangling uncle's parent is not ancestor
BlockException.UNCLE_PARENT_INCORRECT: *dangling
BlockException.UNCLE_UNKNOWN_PARENT: *dangling
BlockException.INVALID_UNCLES_HASH: [uncle root hash mismatch, invalid uncle hash]
BlockException.IMPORT_IMPOSSIBLE_UNCLES_OVER_PARIS: [invalid uncle hash, too many uncles]
BlockException.EXTRA_DATA_TOO_BIG: [extra-data longer than, extra-data too long, invalid extradata length]
BlockException.EXTRA_DATA_INVALID_DAO: bad DAO
BlockException.UNKNOWN_PARENT: unknown ancestor
BlockException.UNKNOWN_PARENT_ZERO: unknown ancestor
# geth looks a parent up by hash and number.
BlockException.INVALID_BLOCK_NUMBER: [invalid block number, unknown ancestor]
BlockException.INVALID_BLOCK_TIMESTAMP_OLDER_THAN_PARENT: [invalid timestamp, timestamp older than parent]
BlockException.INVALID_DIFFICULTY: invalid difficulty
BlockException.IMPORT_IMPOSSIBLE_DIFFICULTY_OVER_PARIS: [invalid difficulty, invalid terminal block]
BlockException.IMPORT_IMPOSSIBLE_PARIS_WRONG_POS: /^invalid nonce$/
BlockException.GASLIMIT_TOO_BIG: "invalid gasLimit: have"
BlockException.INVALID_GASLIMIT: [invalid gas limit, "invalid gasLimit: have"]
BlockException.INVALID_BASEFEE_PER_GAS: invalid baseFee
BlockException.INVALID_GAS_USED: invalid gas used
BlockException.INVALID_GAS_USED_ABOVE_LIMIT: "invalid gasUsed: have"
BlockException.GAS_USED_OVERFLOW: ["invalid gasUsed: have", gas limit reached]
BlockException.INVALID_LOG_BLOOM: [invalid bloom, invalid logsBloom length]
BlockException.INVALID_STATE_ROOT: invalid merkle root
BlockException.INVALID_RECEIPTS_ROOT: invalid receipt root hash
BlockException.INVALID_TRANSACTIONS_ROOT: transaction root hash mismatch
BlockException.INVALID_WITHDRAWALS_ROOT: withdrawals root hash mismatch
BlockException.INVALID_BLOCK_HASH: blockhash mismatch
BlockException.INCORRECT_BLOCK_FORMAT:
  - header is missing
  - expected nil
  - missing withdrawals
  - withdrawals present in block body
  - before prague fork
  - before Amsterdam
  - /rlp:.*types\.(Header|extblock)/
BlockException.BLOB_GAS_USED_ABOVE_LIMIT: *allowance
BlockException.INCORRECT_BLOB_GAS_USED: [blob gas used mismatch, not a multiple of blob gas per blob]
BlockException.INCORRECT_EXCESS_BLOB_GAS: /invalid excessBlobGas. have \d+, want/
BlockException.INVALID_VERSIONED_HASHES: [invalid number of versionedHashes, invalid versionedHash]
BlockException.RLP_STRUCTURES_ENCODING: ["rlp: ", typed transaction too short, unexpected EOF]
BlockException.RLP_WITHDRAWALS_NOT_READ: [/rlp:.*Withdrawals/, missing withdrawals in block body]
BlockException.RLP_INVALID_FIELD_OVERFLOW_64: too long for uint64
BlockException.RLP_INVALID_ADDRESS: for common.Address
BlockException.RLP_BLOCK_LIMIT_EXCEEDED: block RLP-encoded size exceeds maximum
BlockException.INVALID_REQUESTS: invalid requests hash
# geth checks only a deposit log's length. It reads one with wrong offsets, and then disagrees about the requests.
BlockException.INVALID_DEPOSIT_EVENT_LAYOUT: [unable to parse deposit data, invalid requests hash]
BlockException.SYSTEM_CONTRACT_EMPTY: empty system contract
BlockException.SYSTEM_CONTRACT_CALL_FAILED: system call failed to execute
BlockException.INVALID_BLOCK_ACCESS_LIST:
  - invalid block access list
  - access list hash mismatch
  - failed to decode BAL
  # geth runs transactions in parallel on the values in a block's list, so a wrong value can invalidate one.
  - /^with an access list. could not apply tx/
BlockException.INVALID_BAL_HASH: access list hash mismatch
BlockException.BLOCK_ACCESS_LIST_GAS_LIMIT_EXCEEDED: block access list exceeds size constraint
