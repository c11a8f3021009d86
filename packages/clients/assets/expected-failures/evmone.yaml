# The cases that evmone 0.23 is known to fail. They are worked out from its source, and were not run again on its binary.
- id: /eip3198_basefee.*base_fee_per_gas_\d{21,}/
  reason: evmone holds the base fee in 64 bits, and cannot load a larger one.

- id: beacon_root.test.ts::system_call_context[
  reason: ORIGIN is zero in evmone's system calls, and not the system address.

- id: /header.test.ts::mining_fields\[.*-nonce\]/
  reason: evmone does not check that a header's nonce is zero (EIP-3675).

- id: /header.test.ts::wrong_commitment\[.*-ommers_hash\]/
  reason: evmone does not compare a header's ommers hash with its ommers.

- id: /::near_indicator_(cannot_send|is_not_followed)\[/
  reason: evmone refuses a pre-state with code that starts with 0xef and is no delegation.
