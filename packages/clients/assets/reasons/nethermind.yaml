# Nethermind's messages, by exception, from its TxErrorMessages, BlockErrorMessages and TransactionResult.
TransactionException.TYPE_NOT_SUPPORTED: &unsupported InvalidTxType
TransactionException.TYPE_1_TX_PRE_FORK: *unsupported
TransactionException.TYPE_2_TX_PRE_FORK: *unsupported
TransactionException.TYPE_3_TX_PRE_FORK: *unsupported
TransactionException.TYPE_3_TX_ZERO_BLOBS_PRE_FORK: *unsupported
TransactionException.TYPE_4_TX_PRE_FORK: *unsupported
TransactionException.SENDER_NOT_EOA: sender has deployed code
TransactionException.NONCE_MISMATCH_TOO_HIGH: /nonce (is )?too high/
TransactionException.NONCE_MISMATCH_TOO_LOW: /nonce (is )?too low/
TransactionException.NONCE_IS_MAX: &maxNonce [Nonce exceeds max nonce, nonce overflow]
TransactionException.NONCE_TOO_BIG: *maxNonce
TransactionException.INVALID_SIGNATURE_VRS: [InvalidTxSignature, &unrecoverable sender not specified]
TransactionException.EC_RECOVERY_FAIL: *unrecoverable
# A legacy transaction's chain id is checked as a part of its signature.
TransactionException.INVALID_CHAINID: [InvalidTxChainId, InvalidTxSignature]
TransactionException.INSUFFICIENT_ACCOUNT_FUNDS: &funds /insufficient (funds for|sender balance|MaxFeePerGas for sender)/
TransactionException.GASLIMIT_PRICE_PRODUCT_OVERFLOW: *funds
TransactionException.INSUFFICIENT_MAX_FEE_PER_GAS: [miner premium is negative, max fee per gas less than block base fee]
TransactionException.INSUFFICIENT_MAX_FEE_PER_BLOB_GAS: InsufficientMaxFeePerBlobGas
TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS: &tip InvalidMaxPriorityFeePerGas
TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS_2: *tip
TransactionException.INTRINSIC_GAS_TOO_LOW: &gas intrinsic gas too low
TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST: [gas below floor data cost, *gas]
TransactionException.INITCODE_SIZE_EXCEEDED: [max initcode size exceeded, over max init code size]
TransactionException.GAS_ALLOWANCE_EXCEEDED: &room Block gas limit exceeded
TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM: TxGasLimitCapExceeded
TransactionException.TYPE_3_TX_INVALID_BLOB_VERSIONED_HASH: InvalidBlobVersionedHash
TransactionException.TYPE_3_TX_WITH_FULL_BLOBS: Cannot be ShardBlobNetworkWrapper
TransactionException.TYPE_3_TX_ZERO_BLOBS: /blob transaction (missing blob hashes|must have at least 1 blob)/
TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED: &blobs [BlobTxGasLimitExceeded, BlockBlobGasExceeded]
TransactionException.TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED: *blobs
TransactionException.TYPE_3_TX_CONTRACT_CREATION: blob transaction of type create
TransactionException.TYPE_4_EMPTY_AUTHORIZATION_LIST: [MissingAuthorizationList, with empty auth list]
TransactionException.TYPE_4_TX_CONTRACT_CREATION: [NotAllowedCreateTransaction, cannot be used to create contract]
TransactionException.TYPE_4_INVALID_AUTHORITY_SIGNATURE: InvalidAuthoritySignature

BlockException.TOO_MANY_UNCLES: ExceededUncleLimit
BlockException.UNCLE_IN_CHAIN: &uncle "InvalidUncle:"
BlockException.UNCLE_IS_ANCESTOR: *uncle
BlockException.UNCLE_IS_BROTHER: *uncle
BlockException.UNCLE_PARENT_INCORRECT: *uncle
BlockException.UNCLE_UNKNOWN_PARENT: *uncle
BlockException.INVALID_UNCLES_HASH: InvalidUnclesHash
BlockException.IMPORT_IMPOSSIBLE_UNCLES_OVER_PARIS: [ExceededUncleLimit, InvalidUnclesHash]
BlockException.EXTRA_DATA_TOO_BIG: InvalidExtraData
BlockException.EXTRA_DATA_INVALID_DAO: InvalidExtraData
BlockException.UNKNOWN_PARENT: &orphan [InvalidAncestor, Mismatched parent]
BlockException.UNKNOWN_PARENT_ZERO: *orphan
BlockException.INVALID_BLOCK_NUMBER: /(Invalid|Negative)BlockNumber|InvalidGenesisBlock/
BlockException.INVALID_BLOCK_TIMESTAMP_OLDER_THAN_PARENT: InvalidTimestamp
BlockException.INVALID_DIFFICULTY: &seal [InvalidSealParameters, InvalidTotalDifficulty]
BlockException.IMPORT_IMPOSSIBLE_DIFFICULTY_OVER_PARIS: *seal
BlockException.GASLIMIT_TOO_BIG: NegativeGasLimit
BlockException.INVALID_GASLIMIT: /(Invalid|Negative)GasLimit/
BlockException.INVALID_BASEFEE_PER_GAS: InvalidBaseFeePerGas
BlockException.INVALID_GAS_USED: HeaderGasUsedMismatch
BlockException.INVALID_GAS_USED_ABOVE_LIMIT: ExceededGasLimit
BlockException.GAS_USED_OVERFLOW: [ExceededGasLimit, NegativeGasUsed, *room]
BlockException.INVALID_LOG_BLOOM: InvalidLogsBloom
BlockException.INVALID_STATE_ROOT: InvalidStateRoot
BlockException.INVALID_RECEIPTS_ROOT: InvalidReceiptsRoot
BlockException.INVALID_TRANSACTIONS_ROOT: InvalidTxRoot
BlockException.INVALID_WITHDRAWALS_ROOT: InvalidWithdrawalsRoot
BlockException.INVALID_BLOCK_HASH: [InvalidHeaderHash, Invalid block hash]
BlockException.INCORRECT_BLOCK_FORMAT:
  - /(Missing|NotAllowed)(BlobGasUsed|ExcessBlobGas)/
  - /Missing(Withdrawals|Requests)|(Withdrawals|Requests)NotEnabled/
BlockException.BLOB_GAS_USED_ABOVE_LIMIT: [BlockBlobGasExceeded, HeaderBlobGasMismatch]
BlockException.INCORRECT_BLOB_GAS_USED: HeaderBlobGasMismatch
BlockException.INCORRECT_EXCESS_BLOB_GAS: [HeaderExcessBlobGasMismatch, BlobGasPriceOverflow]
BlockException.RLP_WITHDRAWALS_NOT_READ: MissingWithdrawals
BlockException.RLP_BLOCK_LIMIT_EXCEEDED: ExceededBlockSizeLimit
BlockException.INVALID_REQUESTS: /InvalidRequests(Hash|Order)/
BlockException.INVALID_DEPOSIT_EVENT_LAYOUT: DepositsInvalid
BlockException.SYSTEM_CONTRACT_EMPTY: Contract is not deployed
BlockException.SYSTEM_CONTRACT_CALL_FAILED: Contract execution failed
BlockException.INVALID_BLOCK_ACCESS_LIST: InvalidBlockLevelAccessList
BlockException.INVALID_BAL_HASH: InvalidBlockLevelAccessListHash
BlockException.BLOCK_ACCESS_LIST_GAS_LIMIT_EXCEEDED: BlockAccessListGasLimitExceeded
