# revm's messages, by exception. A pattern is text to find in the message, or a /regular expression/.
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
TransactionException.GAS_ALLOWANCE_EXCEEDED: caller gas limit exceeds the block gas limit
TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM: is greater than the cap
TransactionException.TYPE_3_TX_INVALID_BLOB_VERSIONED_HASH: blob version not supported
TransactionException.TYPE_3_TX_ZERO_BLOBS: empty blobs
TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED: too many blobs
TransactionException.TYPE_3_TX_MAX_BLOB_GAS_ALLOWANCE_EXCEEDED: too many blobs
TransactionException.TYPE_3_TX_CONTRACT_CREATION: blob create transaction
TransactionException.TYPE_4_EMPTY_AUTHORIZATION_LIST: empty authorization list
TransactionException.TYPE_4_INVALID_AUTHORIZATION_FORMAT: authorization list tx has invalid fields
