# The messages of EthereumJS 10.1.3, by exception.
TransactionException.TYPE_NOT_SUPPORTED: /EIP-\d+ not enabled on Common|TypedTransaction with ID \d+ unknown/
TransactionException.TYPE_1_TX_PRE_FORK: EIP-2930 not enabled
TransactionException.TYPE_2_TX_PRE_FORK: EIP-1559 not enabled
TransactionException.TYPE_3_TX_PRE_FORK: &blobs /EIP-(1559|4844) not enabled|customCrypto.kzg initialized required/
TransactionException.TYPE_3_TX_ZERO_BLOBS_PRE_FORK: *blobs
TransactionException.TYPE_4_TX_PRE_FORK: EIP-7702 not enabled
TransactionException.SENDER_NOT_EOA: address is not EOA
TransactionException.NONCE_MISMATCH_TOO_HIGH: &nonce doesn't have the correct nonce
TransactionException.NONCE_MISMATCH_TOO_LOW: *nonce
TransactionException.NONCE_IS_MAX: &maxNonce nonce cannot equal or exceed
TransactionException.NONCE_TOO_BIG: *maxNonce
TransactionException.NONCE_OVERFLOW: *maxNonce
TransactionException.GASLIMIT_OVERFLOW: gasLimit cannot exceed
TransactionException.VALUE_OVERFLOW: value cannot exceed
TransactionException.GASPRICE_OVERFLOW: /^(gasPrice|maxFeePerGas) cannot exceed/
TransactionException.PRIORITY_OVERFLOW: maxPriorityFeePerGas cannot exceed
TransactionException.GASLIMIT_PRICE_PRODUCT_OVERFLOW: /\* (gasPrice|maxFeePerGas) cannot exceed/
TransactionException.INVALID_SIGNATURE_VRS:
  - Invalid Signature
  - y-parity of the transaction
  - Legacy txs need either v
  - is unsigned
  - is not signed
  - &eip155 Incompatible EIP155-based V
TransactionException.EC_RECOVERY_FAIL: Invalid Signature
TransactionException.INVALID_CHAINID: [*eip155, not matching the derived chain ID]
TransactionException.INSUFFICIENT_ACCOUNT_FUNDS: doesn't have enough funds
TransactionException.INSUFFICIENT_MAX_FEE_PER_GAS: [unable to pay base fee, is less than the block's baseFeePerGas]
TransactionException.INSUFFICIENT_MAX_FEE_PER_BLOB_GAS: [less than block blobGasPrice, than block blob gas price]
TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS: &tip cannot be less than maxPriorityFeePerGas
TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS_2: *tip
TransactionException.INTRINSIC_GAS_TOO_LOW: &gas [lower than the minimum gas limit]
TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST: *gas
TransactionException.INITCODE_SIZE_EXCEEDED: initcode size of this transaction is too large
TransactionException.GAS_ALLOWANCE_EXCEEDED: &room higher gas limit than the block
TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM: /exceeds the (maximum allowed by )?EIP-7825/
TransactionException.TYPE_3_TX_INVALID_BLOB_VERSIONED_HASH: versioned hash does not start with
TransactionException.TYPE_3_TX_WITH_FULL_BLOBS: Invalid EIP-4844 transaction. Only expecting
TransactionException.TYPE_3_TX_ZERO_BLOBS: should contain at least one blob
TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED: [blobs per tx, &allowance to exceed maximum blob gas per block]
TransactionException.TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED: *allowance
TransactionException.TYPE_3_TX_CONTRACT_CREATION: &create cannot be used to create contracts
TransactionException.TYPE_4_EMPTY_AUTHORIZATION_LIST: authorization list is empty
TransactionException.TYPE_4_TX_CONTRACT_CREATION: *create
TransactionException.TYPE_4_INVALID_AUTHORIZATION_FORMAT: /Invalid EIP-7702 transaction. (address|author\w+ list (element|item)|chainId|nonce)/
TransactionException.TYPE_4_INVALID_AUTHORITY_SIGNATURE: /Invalid EIP-7702 transaction. (r|s|yParity) /

BlockException.TOO_MANY_UNCLES: too many uncle headers
BlockException.UNCLE_IN_CHAIN: [duplicate uncles, uncle is already included]
BlockException.UNCLE_IS_ANCESTOR: uncle is a canonical block
BlockException.UNCLE_IS_BROTHER: &distant uncle block has a parent that is too old or too young
BlockException.UNCLE_PARENT_INCORRECT: [*distant, parent hash of the uncle header is not part]
BlockException.INVALID_UNCLES_HASH: [invalid uncle hash, &posUncles "/Invalid PoS block: , uncleHash/"]
BlockException.IMPORT_IMPOSSIBLE_UNCLES_OVER_PARIS: [*posUncles, uncleHeaders on a PoS network]
BlockException.EXTRA_DATA_TOO_BIG: [invalid amount of extra data, cannot exceed 32 bytes length]
BlockException.UNKNOWN_PARENT: &orphan /header with hash \w+ not found|no header for/
BlockException.UNKNOWN_PARENT_ZERO: *orphan
BlockException.INVALID_BLOCK_NUMBER: [invalid number, Cannot put a different genesis block]
BlockException.INVALID_BLOCK_TIMESTAMP_OLDER_THAN_PARENT: invalid timestamp
BlockException.INVALID_DIFFICULTY: [invalid difficulty, &posDifficulty "/Invalid PoS block: .*, difficulty/"]
BlockException.IMPORT_IMPOSSIBLE_DIFFICULTY_OVER_PARIS: *posDifficulty
BlockException.IMPORT_IMPOSSIBLE_PARIS_WRONG_POS: "/Invalid PoS block: .*, nonce/"
BlockException.GASLIMIT_TOO_BIG: gas limit greater than (2^63 - 1)
BlockException.INVALID_GASLIMIT: /gas limit (in|de)creased/
BlockException.INVALID_BASEFEE_PER_GAS: [base fee not correct, does not have initial base fee]
BlockException.INVALID_GAS_USED: invalid gasUsed
BlockException.INVALID_GAS_USED_ABOVE_LIMIT: too much gas used
BlockException.GAS_USED_OVERFLOW: [too much gas used, *room]
BlockException.INVALID_LOG_BLOOM: invalid bloom
BlockException.INVALID_STATE_ROOT: invalid block stateRoot
BlockException.INVALID_RECEIPTS_ROOT: invalid receiptTrie
BlockException.INVALID_TRANSACTIONS_ROOT: invalid transaction trie
BlockException.INVALID_WITHDRAWALS_ROOT: invalid withdrawals trie
BlockException.INCORRECT_BLOCK_FORMAT:
  - invalid header.
  - can only be provided with
  - can only be set with
  - /Cannot have a withdrawals field|no withdrawals were provided/
BlockException.BLOB_GAS_USED_ABOVE_LIMIT: *allowance
BlockException.INCORRECT_BLOB_GAS_USED: [invalid blobGasUsed, blobGasUsed mismatch]
BlockException.INCORRECT_EXCESS_BLOB_GAS: ["expected blob gas:", excessBlobGas mismatch]
BlockException.RLP_STRUCTURES_ENCODING: [invalid RLP, Invalid serialized, Only expecting, cannot have leading zeroes]
BlockException.RLP_WITHDRAWALS_NOT_READ: [no withdrawals were provided, Invalid withdrawalArray]
BlockException.RLP_INVALID_ADDRESS: Invalid address
BlockException.RLP_BLOCK_LIMIT_EXCEEDED: Block size exceeds
BlockException.INVALID_REQUESTS: invalid requestsHash
BlockException.INVALID_DEPOSIT_EVENT_LAYOUT: /[Ii]nvalid deposit/
BlockException.SYSTEM_CONTRACT_EMPTY: system contract empty
BlockException.SYSTEM_CONTRACT_CALL_FAILED: system contract call failed
BlockException.INVALID_BLOCK_ACCESS_LIST: invalid block access list
BlockException.BLOCK_ACCESS_LIST_GAS_LIMIT_EXCEEDED: block access list gas limit exceeded
