import { bytecode, type ConsensusRequest, type Eoa, testGroup } from "evmfill";
import { GWEI, repeatByte, toBytes } from "../../helpers/index.js";

export const eip8282 = testGroup().referenceSpec(8282, "45e570a246207d5b1fb095e259e3f98bb0922639");

export const DEPOSIT_CONTRACT = "0x0000bff46984e3725691fa540a8c7589300d8282";
export const EXIT_CONTRACT = "0x000064d678505ad48f8ccb093bc65613800e8282";
export const MAX_EXIT_REQUESTS_PER_BLOCK = 16;
const MIN_REQUEST_FEE = 1n;
export const MIN_DEPOSIT_GWEI = 10n ** 9n;

export function builderDeposit(amountGwei: bigint, fee = MIN_REQUEST_FEE): ConsensusRequest {
  const record = (amount: Uint8Array) =>
    bytecode(repeatByte(1, 48), repeatByte(2, 32), amount, repeatByte(3, 96)).bytes;
  const bigEndian = bytecode(toBytes(amountGwei, 8)).bytes;
  return {
    type: 0x03,
    data: record(bigEndian.toReversed()),
    call: { to: DEPOSIT_CONTRACT, value: amountGwei * GWEI + fee, data: record(bigEndian) },
  };
}

export function builderExit(source: Eoa, key: number, fee = MIN_REQUEST_FEE): ConsensusRequest {
  const pubkey = repeatByte(key, 48);
  return {
    type: 0x04,
    data: bytecode(source.address, pubkey).bytes,
    call: { to: EXIT_CONTRACT, value: fee, data: pubkey },
  };
}
