import { type AddressLike, type LogSpec, type Quantity, testGroup } from "evmfill";
import { toBytes } from "../../helpers/index.js";

export const eip7708 = testGroup().referenceSpec(7708, "8a2354628f7ae0728bbd2a6fc3dc73f902215350");

export const SYSTEM_ADDRESS = "0xfffffffffffffffffffffffffffffffffffffffe";
export const TRANSFER_TOPIC = "0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef";

export function transferLog(from: AddressLike, to: AddressLike, amount: Quantity): LogSpec {
  return { address: SYSTEM_ADDRESS, topics: [TRANSFER_TOPIC, from, to], data: toBytes(BigInt(amount)) };
}
