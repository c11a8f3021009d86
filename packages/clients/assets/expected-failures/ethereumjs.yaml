# The cases that EthereumJS 10.1.3 is known to fail.
- id: /eip7934_block_size_limit/
  message: RLP_BLOCK_LIMIT_EXCEEDED, but was accepted
  reason: EthereumJS's Osaka lacks the limit on a block's size (EIP-7934).
