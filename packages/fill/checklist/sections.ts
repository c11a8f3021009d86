/** Which sections of the checklist an EIP calls for, going by what it defines. */
import type { Eip } from "../../forks/index.js";
import type { Section } from "./items.js";

const hasKey = (values: object | undefined, pattern: RegExp) =>
  Object.keys(values ?? {}).some((key) => pattern.test(key));

/** The checks of a new type or field are items of that section. */
function hasOwnCheck(eip: Eip, kind: string): boolean {
  return !eip.txTypes?.length && (eip.checks ?? []).some((name) => name.startsWith(kind));
}

const APPLIES: Partial<Record<Section, (eip: Eip) => boolean>> = {
  general: () => true,
  opcode: (eip) => eip.opcodes.length > 0,
  precompile: (eip) => eip.precompiles.length > 0,
  system_contract: (eip) => eip.systemContracts.length > 0,
  transaction_type: (eip) => Boolean(eip.txTypes?.length),
  block_header_field: (eip) => Boolean(eip.headerFields?.length),
  // The price of a new opcode or precompile is an item of its own section.
  gas_cost_changes: (eip) => eip.opcodes.length + eip.precompiles.length === 0 && hasKey(eip.gas, /^(?!.*[rR]efund)/),
  gas_refunds_changes: (eip) => hasKey(eip.gas, /refund/i) || hasKey(eip.switches, /refund/i),
  blob_count_changes: (eip) => hasKey(eip.limits, /blobs/i),
  execution_layer_request: (eip) =>
    eip.systemContracts.some(({ requestType, logsDeposits }) => logsDeposits || requestType !== undefined),
  new_transaction_validity_constraint: (eip) => hasOwnCheck(eip, "TransactionException."),
  modified_transaction_validity_constraint: (eip) =>
    !hasOwnCheck(eip, "TransactionException.") &&
    !eip.txTypes?.length &&
    (hasKey(eip.gas, /^(tx|floor|accessList)/) || hasKey(eip.limits, /^(tx|initcodeSize|blobsPerTx)/)),
  block_level_constraint: (eip) =>
    hasKey(eip.limits, /^(blockSize|gasPerAccessListItem)$/) ||
    (!eip.headerFields?.length && eip.systemContracts.length === 0 && hasOwnCheck(eip, "BlockException.")),
};

export function sectionsOf(eip: Eip): Section[] {
  return Object.entries(APPLIES).flatMap(([section, applies]) => (applies(eip) ? [section as Section] : []));
}
