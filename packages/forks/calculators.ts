/** The calculators that `Fork` hands to tests: the formulas of the rules, behind arguments that are checked. */
import { checkKeys } from "../support/index.js";
import { EMPTY_BYTES, type Hex, parseBytes, parseQuantity, type Quantity } from "../types/index.js";
import { floorGas, intrinsicGas, memoryGrowthGas } from "./costs.js";
import type { TransactionShape } from "./definitions.js";
import { blobBaseFee, nextBaseFee, nextExcessBlobGas } from "./next-block.js";
import type { Rules } from "./rules.js";

export interface TransactionCostInput {
  calldata?: Hex | Uint8Array | { readonly hex: Hex };
  contractCreation?: boolean;
  accessList?: readonly { readonly storageKeys?: readonly unknown[] }[];
  authorizationCount?: number;
  sendsValue?: boolean;
  selfTransfer?: boolean;
}

const COST_KEYS = ["calldata", "contractCreation", "accessList", "authorizationCount", "sendsValue", "selfTransfer"];

function readShape(input: TransactionCostInput): TransactionShape {
  checkKeys(input, COST_KEYS, "transaction cost");
  const { calldata = EMPTY_BYTES, accessList = [] } = input;
  return {
    data: parseBytes(typeof calldata === "object" && "hex" in calldata ? calldata.hex : calldata, "calldata"),
    createsContract: input.contractCreation ?? false,
    sendsValue: input.sendsValue ?? false,
    isSelfTransfer: input.selfTransfer ?? false,
    accessListAddresses: accessList.length,
    accessListKeys: accessList.reduce((count, entry) => count + (entry.storageKeys?.length ?? 0), 0),
    authorizations: input.authorizationCount ?? 0,
  };
}

/** Reads an object of quantities. A key that has no default is required. */
function readQuantities<Key extends string>(
  input: Partial<Record<Key, Quantity>>,
  defaults: Record<Key, 0 | undefined>,
) {
  const keys = Object.keys(defaults) as Key[];
  checkKeys(input, keys, "calculator");
  return Object.fromEntries(keys.map((key) => [key, parseQuantity(input[key] ?? defaults[key], key)])) as Record<
    Key,
    bigint
  >;
}

export function intrinsicCostCalculator(rules: Rules) {
  return ({
    returnCostDeductedPriorExecution,
    ...input
  }: TransactionCostInput & { returnCostDeductedPriorExecution?: boolean } = {}): number => {
    const shape = readShape(input);
    return Math.max(intrinsicGas(rules, shape), returnCostDeductedPriorExecution ? 0 : floorGas(rules, shape));
  };
}

export function floorCostCalculator(rules: Rules) {
  return (input: TransactionCostInput = {}): number => floorGas(rules, readShape(input));
}

export function memoryExpansionCalculator(rules: Rules) {
  return (input: { newBytes: Quantity; previousBytes?: Quantity }): number => {
    const { newBytes, previousBytes } = readQuantities(input, { newBytes: undefined, previousBytes: 0 });
    return memoryGrowthGas(rules, previousBytes, newBytes);
  };
}

export function baseFeeCalculator(rules: Rules) {
  return (input: { parentBaseFeePerGas: Quantity; parentGasUsed: Quantity; parentGasLimit: Quantity }): bigint => {
    const parent = readQuantities(input, {
      parentBaseFeePerGas: undefined,
      parentGasUsed: undefined,
      parentGasLimit: undefined,
    });
    return nextBaseFee(rules, {
      baseFeePerGas: parent.parentBaseFeePerGas,
      gasUsed: parent.parentGasUsed,
      gasLimit: parent.parentGasLimit,
    });
  };
}

export function blobPriceCalculator(rules: Rules) {
  return (input: { excessBlobGas: Quantity }): bigint =>
    blobBaseFee(rules, readQuantities(input, { excessBlobGas: undefined }).excessBlobGas);
}

export function excessBlobCalculator(rules: Rules) {
  return (input: {
    parentExcessBlobGas?: Quantity;
    parentBlobGasUsed?: Quantity;
    parentBaseFeePerGas: Quantity;
  }): bigint => {
    const parent = readQuantities(input, {
      parentExcessBlobGas: 0,
      parentBlobGasUsed: 0,
      parentBaseFeePerGas: undefined,
    });
    return nextExcessBlobGas(rules, {
      excessBlobGas: parent.parentExcessBlobGas,
      blobGasUsed: parent.parentBlobGasUsed,
      baseFeePerGas: parent.parentBaseFeePerGas,
    });
  };
}
