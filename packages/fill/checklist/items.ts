/** The checklist for an EIP's tests. The ids are EEST's, so that its tracker can take our results. */
import { badValue, didYouMean, InputError, lazy } from "../../support/index.js";
import { PRECOMPILE_ITEMS, REMOVED_PRECOMPILE_ITEMS, SYSTEM_CONTRACT_ITEMS } from "./contract-items.js";
import { OPCODE_ITEMS } from "./opcode-items.js";
import { TRANSACTION_TYPE_ITEMS } from "./transaction-items.js";

const NEW_FIELD_ITEMS = {
  "value_behavior/accept": "A block with the right value is valid",
  "value_behavior/reject": "A block with a wrong one is not",
  "fork_transition/before": "A block that has the field before the fork is invalid",
  "fork_transition/after": "A block that lacks it from the fork on is invalid",
} as const;

const NEW_RULE_ITEMS = {
  "fork_transition/accepted_before_fork": "Before the fork, what the old rules allow is valid",
  "fork_transition/accepted_after_fork": "From the fork on, what keeps the rule is valid",
  "fork_transition/rejected_after_fork": "From the fork on, what breaks it is invalid",
} as const;

/** An item's id is its group's name, a slash, and its key. */
const GROUPS = {
  "general/code_coverage": {
    eels: "The tests reach every line that the EIP adds to the Python specification",
    test_coverage: "Every line of the tests runs",
    missed_lines: "Each line that is not reached has a stated reason",
    second_client: "The tests reach the EIP's code in another client",
  },
  "opcode/test": OPCODE_ITEMS,
  "precompile/test": PRECOMPILE_ITEMS,
  "removed_precompile/test": REMOVED_PRECOMPILE_ITEMS,
  "system_contract/test": SYSTEM_CONTRACT_ITEMS,
  "transaction_type/test": TRANSACTION_TYPE_ITEMS,
  "block_header_field/test": {
    genesis: "The field in a genesis block",
    ...NEW_FIELD_ITEMS,
    "fork_transition/initial": "Its value in the fork's first block",
  },
  "block_body_field/test": NEW_FIELD_ITEMS,
  "gas_cost_changes/test": {
    gas_updates_measurement: "Each new price is measured",
    out_of_gas: "One gas short of each new price",
    "fork_transition/before": "The old prices hold until the fork",
    "fork_transition/after": "The new ones hold from its first block",
  },
  "gas_refunds_changes/test": {
    "refund_calculation/over": "A refund one over its cap",
    "refund_calculation/exact": "A refund at its cap",
    "refund_calculation/under": "A refund one under its cap",
    "exceptional_abort/revertable": "A failure takes back a refund that code earned",
    "exceptional_abort/revertable/revert": "REVERT takes it back",
    "exceptional_abort/revertable/out_of_gas": "Running out of gas takes it back",
    "exceptional_abort/revertable/invalid_opcode": "An invalid opcode takes it back",
    "exceptional_abort/revertable/upper_revert": "A caller's REVERT takes it back",
    "exceptional_abort/non_revertable": "A refund that the transaction itself earned outlasts a failure",
    "exceptional_abort/non_revertable/revert": "It outlasts REVERT",
    "exceptional_abort/non_revertable/out_of_gas": "It outlasts running out of gas",
    "exceptional_abort/non_revertable/invalid_opcode": "It outlasts an invalid opcode",
    "cross_functional/calldata_cost": "The refund against the calldata floor",
  },
  "blob_count_changes/test": { eip4844_blobs_changes: "The tests of blobs follow the new counts" },
  "execution_layer_request/test": { "cross_request_type/update": "In one block with the other types of request" },
  "new_transaction_validity_constraint/test": NEW_RULE_ITEMS,
  "modified_transaction_validity_constraint/test": {
    ...NEW_RULE_ITEMS,
    "fork_transition/rejected_before_fork": "Before the fork, what breaks the old rule is invalid",
  },
  "block_level_constraint/test": {
    "boundary/under": "A block one under the limit",
    "boundary/exact": "A block at the limit",
    "boundary/over": "A block one over it",
    "content/transaction_types": "The limit, with every type of transaction",
    "content/logs": "The limit, with logs",
    "content/receipts": "The limit, with receipts of different sizes",
    "content/withdrawals": "The limit, with withdrawals",
    ...NEW_RULE_ITEMS,
  },
} as const;

type Groups = typeof GROUPS;
type Id = { [Group in keyof Groups]: `${Group}/${keyof Groups[Group] & string}` }[keyof Groups];
type Prefixes<Path> = Path extends `${infer Head}/${infer Rest}` ? Head | `${Head}/${Prefixes<Rest>}` : Path;

/** The id of an item, or the start of one, which stands for every item below it. */
export type ChecklistItem = Prefixes<Id>;
export type Section = Exclude<ChecklistItem, `${string}/${string}`>;

/** What each item asks for, by its id. */
export const checklistItems = lazy(
  () =>
    new Map<string, string>(
      Object.entries(GROUPS).flatMap(([group, items]) =>
        Object.entries(items).map(([key, text]) => [`${group}/${key}`, text] as const),
      ),
    ),
);

export function sectionOf(id: string): Section {
  return id.split("/")[0] as Section;
}

export function isBelow(id: string, prefix: string): boolean {
  return id === prefix || id.startsWith(`${prefix}/`);
}

export function parseChecklistItem(value: unknown, field: string): ChecklistItem {
  if (typeof value !== "string") throw badValue(field, "the id of a checklist item", value);
  for (const id of checklistItems().keys()) if (isBelow(id, value)) return value as ChecklistItem;
  throw new InputError(`${field}: no checklist item is "${value}".${didYouMean(value, checklistItems().keys())}`);
}
