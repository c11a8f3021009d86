# The Python specification's messages, by exception. Its t8n prints the error's class, and its statetest only the text.
TransactionException.TYPE_NOT_SUPPORTED: &unsupported /[Uu]n(supported|known) transaction type|TransactionTypeError/
TransactionException.TYPE_1_TX_PRE_FORK: *unsupported
TransactionException.TYPE_2_TX_PRE_FORK: *unsupported
TransactionException.TYPE_3_TX_PRE_FORK: *unsupported
TransactionException.TYPE_3_TX_ZERO_BLOBS_PRE_FORK: *unsupported
TransactionException.TYPE_4_TX_PRE_FORK: *unsupported
TransactionException.SENDER_NOT_EOA: not EOA
TransactionException.NONCE_MISMATCH_TOO_HIGH: nonce too high
TransactionException.NONCE_MISMATCH_TOO_LOW: nonce too low
TransactionException.NONCE_IS_MAX: Nonce too high
TransactionException.NONCE_TOO_BIG: Nonce too high
TransactionException.INVALID_SIGNATURE_VRS: [InvalidSignatureError, /bad (r|s|v|y_parity)\b/]
TransactionException.INVALID_CHAINID: /bad v\b/
TransactionException.INSUFFICIENT_ACCOUNT_FUNDS: insufficient sender balance
TransactionException.GASLIMIT_PRICE_PRODUCT_OVERFLOW: insufficient sender balance
# A legacy gas price below the base fee raises a bare InvalidBlock.
TransactionException.INSUFFICIENT_MAX_FEE_PER_GAS: [Insufficient max fee per gas, "Failed transaction: InvalidBlock()"]
TransactionException.INSUFFICIENT_MAX_FEE_PER_BLOB_GAS: insufficient max fee per blob gas
TransactionException.PRIORITY_GREATER_THAN_MAX_FEE_PER_GAS: priority fee greater than max fee
TransactionException.INTRINSIC_GAS_TOO_LOW: Insufficient gas
TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST: Insufficient gas
TransactionException.INITCODE_SIZE_EXCEEDED: Code size too large
TransactionException.GAS_ALLOWANCE_EXCEEDED: gas used exceeds limit
TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM: Gas limit too high
TransactionException.TYPE_3_TX_INVALID_BLOB_VERSIONED_HASH: invalid blob versioned hash
TransactionException.TYPE_3_TX_ZERO_BLOBS: no blob data in transaction
TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED: [blobs. Max allowed, blob gas limit exceeded]
TransactionException.TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED: blob gas limit exceeded
TransactionException.TYPE_3_TX_CONTRACT_CREATION: "`BlobTransaction` not allowed to"
TransactionException.TYPE_4_EMPTY_AUTHORIZATION_LIST: empty authorization list
TransactionException.TYPE_4_TX_CONTRACT_CREATION: "`SetCodeTransaction` not allowed to"

BlockException.SYSTEM_CONTRACT_EMPTY: does not contain code
BlockException.SYSTEM_CONTRACT_CALL_FAILED: /System contract .* call failed/
BlockException.INVALID_DEPOSIT_EVENT_LAYOUT: /Invalid .*deposit (log|event)/
BlockException.RLP_BLOCK_LIMIT_EXCEEDED: Block rlp size exceeds
