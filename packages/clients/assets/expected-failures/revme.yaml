# The cases that revme 43.0.3 is known to fail.
- id:
    - /test_init_collision_create_opcode.*non-empty-balance-(correct|revert)/
    - /create2collisionStorage|dynamicAccountOverwriteEmpty|(^|\W)InitCollision(Paris)?\[/
    - /^(?!tests\/static).*RevertInCreateInInit_Paris/
  message: /(root|gas used) mismatch|Post-state validation failed/
  reason: revm does not count storage as a collision when it creates a contract (EIP-7610).

- id: eip4788_beacon_root/beacon_root.test.ts::system_call_context[
  message: got 31566718
  reason: revm gives a system call more than 30 million gas.

- id: /eip3198_basefee.*base_fee_per_gas_\d{21,}/
  message: [root mismatch, panicked]
  reason: revm holds the base fee in 64 bits.

- id: /eip7516_blobbasefee.*-state_test-excess_blobs_4000/
  message: root mismatch
  reason: revm computes the blob base fee in 128 bits.
