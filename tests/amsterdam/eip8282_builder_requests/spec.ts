import { type AddressLike, bytecode, type ConsensusRequest, type Quantity, testGroup } from "evmfill";
import { GWEI, type RequestQueue, repeatByte, toBytes } from "../../helpers/index.js";

export const eip8282 = testGroup().referenceSpec(8282, "45e570a246207d5b1fb095e259e3f98bb0922639");

export const DEPOSIT_CONTRACT = "0x0000bff46984e3725691fa540a8c7589300d8282";
export const EXIT_CONTRACT = "0x000064d678505ad48f8ccb093bc65613800e8282";
const MIN_REQUEST_FEE = 1n;
const REQUEST_FEE_UPDATE_FRACTION = 17n;
export const MIN_DEPOSIT_GWEI = 10n ** 9n;

/** `byte` fills the key, the credentials and the signature. */
export function builderDeposit(amountGwei: bigint, fee: Quantity = MIN_REQUEST_FEE, byte?: number): ConsensusRequest {
  const record = (amount: Uint8Array) =>
    bytecode(repeatByte(byte ?? 1, 48), repeatByte(byte ?? 2, 32), amount, repeatByte(byte ?? 3, 96)).bytes;
  const bigEndian = bytecode(toBytes(amountGwei, 8)).bytes;
  return {
    type: 0x03,
    data: record(bigEndian.toReversed()),
    call: { to: DEPOSIT_CONTRACT, value: amountGwei * GWEI + BigInt(fee), data: record(bigEndian) },
  };
}

/** `byte` fills the key. */
export function builderExit(source: AddressLike, byte: number, fee: Quantity = MIN_REQUEST_FEE): ConsensusRequest {
  const pubkey = repeatByte(byte, 48);
  const address = typeof source === "object" && "address" in source ? source.address : source;
  return {
    type: 0x04,
    data: bytecode(toBytes(BigInt(address), 20), pubkey).bytes,
    call: { to: EXIT_CONTRACT, value: BigInt(fee), data: pubkey },
  };
}

export const DEPOSIT_QUEUE: RequestQueue = {
  address: DEPOSIT_CONTRACT,
  type: 0x03,
  maxPerBlock: 64,
  targetPerBlock: 8,
  feeUpdateFraction: REQUEST_FEE_UPDATE_FRACTION,
  request: (_, index, fee) => builderDeposit(MIN_DEPOSIT_GWEI + BigInt(index), fee),
};

export const EXIT_QUEUE: RequestQueue = {
  address: EXIT_CONTRACT,
  type: 0x04,
  maxPerBlock: 16,
  targetPerBlock: 2,
  feeUpdateFraction: REQUEST_FEE_UPDATE_FRACTION,
  request: (source, index, fee) => builderExit(source, index + 1, fee),
};

export const QUEUES = [
  { name: "deposits", ...DEPOSIT_QUEUE },
  { name: "exits", ...EXIT_QUEUE },
];
