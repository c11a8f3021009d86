# The cases that the Python specification 2.20.0 is known to fail.
# From Osaka on, the bound of EIP-7823 refuses such a length first.
- id: /eip198_modexp/modexp.test.ts::unaffordable_sizes\[(?!fork_(Osaka|BPO|Amsterdam)).*highest-operand_base/
  message: OverflowError
  reason: The specification crashes when MODEXP's base has a length near 2^256.

- fork: Amsterdam
  message: gave no result
  reason: This release of the specification has no Amsterdam.
