# The cases that geth v1.17.11 and v1.17.10 are known to fail.
- id:
    - /test_init_collision_create_opcode.*non-empty-balance-(correct|revert)/
    - /create2collisionStorage|dynamicAccountOverwriteEmpty|(^|\W)InitCollision(Paris)?\[/
    - /^(?!tests\/static).*RevertInCreateInInit_Paris/
  message: /root mismatch|invalid (gas used|merkle root|receipt root)|access list hash mismatch/
  reason: geth does not count storage as a collision when it creates a contract (EIP-7610).

- id: tests/frontier/validation/test_transaction.py::test_tx_gas_limit[
  fork: [London, Paris, Shanghai, Cancun, Prague, Osaka]
  message: max fee per gas less than block base fee
  reason: The transaction has a second fault that the fixture does not name, and geth finds that one first.

- id: /eip6110_deposits/deposit_logs.test.ts::event_layout\[.*read_as_deposit/
  reason: geth checks a deposit event's size, but not the offsets and sizes of its fields, and accepts the block (EIP-6110).

- id: eip7685_requests/requests.test.ts::activates[
  reason: geth accepts a block before Prague whose header has the requests hash of no requests (EIP-7685).

- id:
    - /eip7928_block_access_lists/system_calls.test.ts::calls_that_share_an_index\[.*second_restores/
    - /eip7928_block_access_lists/system_calls.test.ts::withdrawal_passed_on\[.*kept_0/
  message: /access list hash mismatch/
  reason: geth lists a change where system calls or withdrawals that share an index undo each other (EIP-7928).

- fork: [BPO3, BPO4, BPO2ToBPO3AtTime15k, BPO3ToBPO4AtTime15k]
  format: [blockchain_test_engine, blockchain_test_sync]
  message: /[Uu]nsupported fork|-38005/
  reason: geth's engine API puts BPO3 and BPO4 after Amsterdam, and refuses Osaka's payloads there; its block runner does not.
