/** What to test of a precompile or a system contract. */

const SHARED_ITEMS = {
  "call_contexts/normal": "Reached by CALL",
  "call_contexts/delegate": "Reached by DELEGATECALL",
  "call_contexts/static": "Reached by STATICCALL",
  "call_contexts/callcode": "Reached by CALLCODE",
  "call_contexts/tx_entry": "As a transaction's recipient",
  "call_contexts/initcode/CREATE": "Called by the init code of CREATE and CREATE2",
  "call_contexts/initcode/tx": "Called by a transaction's init code",
  "call_contexts/set_code": "As the target of a delegation",
  "inputs/valid": "Good inputs",
  "inputs/all_zeros": "An input of zeros",
  "inputs/max_values": "Fields with every bit set",
  "inputs/invalid": "Bad inputs",
  "inputs/invalid/crypto": "Inputs that break a mathematical condition",
  "inputs/invalid/corrupted": "Damaged inputs",
  "value_transfer/fee/under": "One wei less than its fee",
  "value_transfer/fee/exact": "Just its fee",
  "value_transfer/fee/over": "More than its fee",
  "value_transfer/no_fee": "Ether sent where it asks for none",
  "out_of_bounds/max": "Each field at its highest",
  "out_of_bounds/max_plus_one": "Each field one past that",
  "input_lengths/zero": "No input",
  "input_lengths/static/correct": "Its one right length",
  "input_lengths/static/too_short": "That input, cut short",
  "input_lengths/static/too_long": "That input, with zeros added",
  "input_lengths/dynamic/valid": "Each of several right lengths",
  "input_lengths/dynamic/too_short": "Those inputs, cut short",
  "input_lengths/dynamic/too_long": "Those inputs, with zeros added",
  "gas_usage/constant/exact": "Just enough gas for a fixed price",
  "gas_usage/constant/oog": "One gas short of a fixed price",
  "gas_usage/dynamic/exact": "Just enough gas for a price that follows the input",
  "gas_usage/dynamic/oog": "One gas short of such a price",
} as const;

export const PRECOMPILE_ITEMS = {
  ...SHARED_ITEMS,
  "inputs/valid/boundary": "Good inputs at the edges of their ranges",
  "inputs/valid/crypto": "Good inputs that are special to the mathematics",
  excessive_gas_usage: "A block that spends all its gas on it",
  "fork_transition/before/invalid_input": "Before the fork, a call with bad input succeeds",
  "fork_transition/before/zero_gas": "Before the fork, a call with no gas succeeds",
  "fork_transition/before/cold": "Before the fork, the address is cold",
  "fork_transition/after/warm": "From the fork on, it is warm",
} as const;

export const REMOVED_PRECOMPILE_ITEMS = {
  "fork_transition/operational": "It works until the fork, and not after",
  "fork_transition/before/warm": "Before the fork, the address is warm",
  "fork_transition/after/cold": "From the fork on, it is cold",
} as const;

export const SYSTEM_CONTRACT_ITEMS = {
  ...SHARED_ITEMS,
  "inputs/boundary": "Inputs at the edges of their ranges",
  "inputs/invalid/checks": "Inputs that its own checks refuse",
  "excessive_gas/block_gas": "A block that spends all its gas on it",
  "excessive_gas/system_call": "The dearest system call that it can be brought to",
  "deployment/missing": "The fork starts without it",
  "deployment/address": "Its deployment puts it at its address",
  "contract_variations/networks": "Its versions on different networks",
  "contract_substitution/return_lengths": "A stand-in that returns other lengths",
  "contract_substitution/logs": "A stand-in that logs otherwise",
  "contract_substitution/exception": "A stand-in that fails",
  "contract_substitution/gas_limit_success": "A stand-in that uses all of a system call's gas",
  "contract_substitution/gas_limit_failure": "A stand-in that needs one gas more",
  "fork_transition/call_before_fork": "Called before the fork",
} as const;
