# The cases that revme 43.0.3 is known to fail.
- id:
    - /test_init_collision_create_opcode.*non-empty-balance-(correct|revert)/
    - /create2collisionStorage|dynamicAccountOverwriteEmpty|(^|\W)InitCollision(Paris)?\[/
    - /^(?!tests\/static).*RevertInCreateInInit_Paris/
  message: /(root|gas used) mismatch|Post-state validation failed/
  reason: revm does not count storage as a collision when it creates a contract (EIP-7610).

- id:
    - eip4788_beacon_root/beacon_root.test.ts::system_call_context[
    - /eip8037_state_gas/system_calls.test.ts::inner_failure_refills\[.*ending_halt/
  message: [got 31566718, BAL error]
  reason: revm gives a system call more than 30 million gas.

- id: /eip3198_basefee.*base_fee_per_gas_\d{21,}/
  message: [root mismatch, panicked]
  reason: revm holds the base fee in 64 bits.

- id: /eip7516_blobbasefee.*-state_test-excess_blobs_4000/
  message: root mismatch
  reason: revm computes the blob base fee in 128 bits.

- id: eip4844_blobs/blob_fees.test.ts::cost_overflows[
  format: state_test
  message: max fee less than u128::MAX
  reason: revme crashes on a maximum blob fee of more than 128 bits.

- id: eip7702_set_code/interactions.test.ts::indicator_before_the_fork[
  message: /(root|gas used) mismatch/
  reason: revm follows a delegation indicator before Prague (EIP-7702).

- id: eip7702_set_code/interactions.test.ts::near_indicator_is_not_followed[
  format: blockchain_test
  message: panicked
  reason: revme crashes on a chain whose pre-state has code that starts with 0xef01 and is no delegation.

- id:
    - /eip7928_block_access_lists/system_calls.test.ts::calls_that_share_an_index\[.*second_(repeats|restores)/
    - /eip7928_block_access_lists/system_calls.test.ts::withdrawal_(to_a_queue\[|passed_on\[.*kept_0)/
  message: BAL error
  reason: revm drops or keeps a change wrongly where system calls or withdrawals share an index (EIP-7928).

- id: /eip7928_block_access_lists/system_calls.test.ts::calls_that_share_an_index\[.*before-writes_(both_change|first_keeps)/
  message: BAL error
  reason: revme calls the history contract before the beacon root's; geth and the Python specification call it after.

- id: /eip8037_state_gas/settlement.test.ts::gas_limit_bound\[.*4294967296/
  message: but was accepted
  reason: revm accepts a transaction whose gas limit is above 2^32 - 1 (EIP-8037).
