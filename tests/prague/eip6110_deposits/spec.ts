import { type ConsensusRequest, depositRequest, testGroup } from "evmfill";
import { GWEI, PATTERN } from "../../helpers/index.js";

export const eip6110 = testGroup().referenceSpec(6110, "e1c582b034e96d4230a08fa95d9ee996332acb2c");

export const DEPOSIT_CONTRACT_ADDRESS = "0x00000000219ab540356cbb839cbe05303d7705fa";
export const DEPOSIT_EVENT_SIGNATURE_HASH = "0x649bbc62d0e31342afea4e5cd82d4049e7e1ee912fc0889aa790803be39038c5";
export const EVENT_SIZE = 576;

/** Where each field lies in the event's data, and its size. */
export const EVENT_LAYOUT = [
  { name: "pubkey", offset: 160, size: 48 },
  { name: "withdrawal_credentials", offset: 256, size: 32 },
  { name: "amount", offset: 320, size: 8 },
  { name: "signature", offset: 384, size: 96 },
  { name: "index", offset: 512, size: 8 },
] as const;

/** The contract's nth deposit, by default of 32 ether. */
export function deposit(index: number, amount = 32n * GWEI): ConsensusRequest {
  return depositRequest({ pubkey: index + 1, withdrawalCredentials: PATTERN, amount, signature: 3, index });
}
