import { type Address, type Hex, testGroup } from "evmfill";
import { toBytes } from "../../helpers/index.js";

export const eip7702 = testGroup().referenceSpec(7702, "798d39edc354978ccb99ab0a7b7da2995a024a38");

export const PER_AUTH_BASE_COST = 12_500;
export const PER_EMPTY_ACCOUNT_COST = 25_000;
export const ZERO_ADDRESS = toBytes(0, 20);

/** The code of an account that delegates to `address`. */
export function indicator(address: Address): Hex {
  return `0xef0100${address.slice(2)}`;
}
