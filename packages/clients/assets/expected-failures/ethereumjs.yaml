# The cases that EthereumJS 10.1.3 is known to fail, up to Osaka.
- id: /eip7934_block_size_limit/.*::limit(_from_the_fork)?\[/
  message: RLP_BLOCK_LIMIT_EXCEEDED, but was accepted
  reason: EthereumJS's Osaka has no limit on a block's size (EIP-7934).

- id: /eip7(002_withdrawal_requests|251_consolidations)/.*::contract_fails\[/
  message: /SYSTEM_CONTRACT_\w+, but was accepted/
  reason: EthereumJS accepts a block in which a contract that gives requests fails or has no code (EIP-7002, EIP-7251).

- id:
    - beacon_root.test.ts::system_call_context
    - /::around_system_calls\W.*before_transactions/
    - /eip7685_requests/system_calls.test.ts::(origin|transient_storage)\[/
  message: /should be accepted, but was rejected. invalid (block stateRoot|receiptTrie)/
  reason: EthereumJS writes the beacon root into storage itself, and does not run the contract's code (EIP-4788).

- id: /::near_indicator_(cannot_send|is_not_followed)\[.*-(long|short)\]/
  message: [SENDER_NOT_EOA, Invalid address length]
  reason: EthereumJS takes code that starts with 0xef0100 for a delegation, whatever its length (EIP-7702).

- id: /eip4844_blobs/.*::hash_version\[.*-255_1\]/
  message: NaN cannot be converted
  reason: EthereumJS reads a blob hash's version as a decimal number, and rejects 0xff only by crashing (EIP-4844).

- id: eip2537_bls12_381/calling.test.ts::transition[
  message: /should be accepted, but was rejected. invalid receiptTrie/
  reason: An EthereumJS VM that starts before Prague has no BLS12-381 library, so those precompiles fail after the fork (EIP-2537).

- id: eip4895_withdrawals/withdrawals.test.ts::activates[
  message: INCORRECT_BLOCK_FORMAT, but was accepted
  reason: EthereumJS takes a header without a withdrawals root for one with the root of no withdrawals (EIP-4895).
