# The cases of `evmfill execute` that anvil 1.7.1 is known to fail. They pass on `geth --dev`.
- id:
    - /eip7702_set_code/gas.test.ts::refund\[.*-new(_twice)?-ending_(RETURN|REVERT)/
    - eip7702_set_code/gas.test.ts::no_refund_for_an_undone_account
  message: "receipt: gasUsed"
  reason: anvil gives EIP-7702's refund for an authority that does not exist yet.
