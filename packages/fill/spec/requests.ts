/** Requests to the consensus layer (EIP-7685): what a transaction sends, and what the block then carries. */

import { badValue, parseList } from "../../support/index.js";
import {
  type Address,
  bigIntToBytes,
  concatBytes,
  type Hash,
  type Hex,
  hexToBytes,
  keccak256,
  parseBytes,
  parseQuantity,
  type Quantity,
  requestsHash,
  sha256,
} from "../../types/index.js";
import { type AddressLike, checkSpec, parseAddressLike, parseUint64 } from "./values.js";
import type { Widened } from "./widened.js";

/** Bytes of the field's size, or a number to be padded on the left. */
type FixedBytes = Quantity | Uint8Array;

export interface ConsensusRequest {
  /** The request's type byte. */
  readonly type: number;
  /** The record as the block's list holds it. */
  readonly data: Uint8Array;
  /** The fields of a transaction, or of a call, that makes the request. */
  readonly call: { readonly to: Address; readonly value: bigint; readonly data: Uint8Array };
}

/** Requests are grouped by type. Bytes are taken as one whole entry of the list, type byte included. */
export type RequestsSpec = readonly (ConsensusRequest | Hex | Uint8Array)[];

const DEPOSIT_CONTRACT = "0x00000000219ab540356cbb839cbe05303d7705fa";
const WITHDRAWAL_CONTRACT = "0x00000961ef480eb55e80d19ad83579a64c007002";
const CONSOLIDATION_CONTRACT = "0x0000bbddc7ce488642fb579f8b00f3a590007251";
const BUILDER_DEPOSIT_CONTRACT = "0x0000bff46984e3725691fa540a8c7589300d8282";
const BUILDER_EXIT_CONTRACT = "0x000064d678505ad48f8ccb093bc65613800e8282";
const GWEI = 10n ** 9n;

function fixedBytes(value: unknown, field: string, size: number): Uint8Array {
  if (!(value instanceof Uint8Array)) return bigIntToBytes(parseQuantity(value, field, 8 * size), size);
  if (value.length !== size) throw badValue(field, `${size} bytes`, value);
  return value;
}

function littleEndian(value: bigint): Uint8Array {
  return bigIntToBytes(value, 8).toReversed();
}

function sourceBytes(value: unknown, field: string): Uint8Array {
  return hexToBytes(parseAddressLike(value, field));
}

/** The SSZ root of the deposit, which the deposit contract demands. */
function depositDataRoot(pubkey: Uint8Array, credentials: Uint8Array, amount: bigint, signature: Uint8Array) {
  const hash = (...parts: Uint8Array[]) => sha256(concatBytes(parts));
  const zeros = (size: number) => new Uint8Array(size);
  const signatureRoot = hash(hash(signature.subarray(0, 64)), hash(signature.subarray(64), zeros(32)));
  return hash(hash(hash(pubkey, zeros(16)), credentials), hash(littleEndian(amount), zeros(24), signatureRoot));
}

/** A deposit (EIP-6110) of `amount` gwei. `index` is the number of deposits before it. */
export function depositRequest(spec: {
  pubkey: Widened<FixedBytes>;
  withdrawalCredentials: Widened<FixedBytes>;
  amount: Widened<Quantity>;
  signature: Widened<FixedBytes>;
  index?: Widened<Quantity>;
}): ConsensusRequest {
  checkSpec(spec, ["pubkey", "withdrawalCredentials", "amount", "signature", "index"], "depositRequest");
  const pubkey = fixedBytes(spec.pubkey, "depositRequest.pubkey", 48);
  const credentials = fixedBytes(spec.withdrawalCredentials, "depositRequest.withdrawalCredentials", 32);
  const signature = fixedBytes(spec.signature, "depositRequest.signature", 96);
  const amount = parseUint64(spec.amount, "depositRequest.amount");
  const index = parseUint64(spec.index ?? 0, "depositRequest.index");
  const word = (value: number) => bigIntToBytes(BigInt(value), 32);
  const calldata = concatBytes([
    keccak256(Buffer.from("deposit(bytes,bytes,bytes,bytes32)")).subarray(0, 4),
    ...[128, 224, 288].map(word),
    depositDataRoot(pubkey, credentials, amount, signature),
    ...[word(48), pubkey, new Uint8Array(16)],
    ...[word(32), credentials],
    ...[word(96), signature],
  ]);
  return {
    type: 0,
    data: concatBytes([pubkey, credentials, littleEndian(amount), signature, littleEndian(index)]),
    call: { to: DEPOSIT_CONTRACT, value: amount * GWEI, data: calldata },
  };
}

/** A withdrawal request (EIP-7002). `sourceAddress` is the account that makes the call, and `fee` is 1 wei by default. */
export function withdrawalRequest(spec: {
  sourceAddress: Widened<AddressLike>;
  validatorPubkey: Widened<FixedBytes>;
  amount: Widened<Quantity>;
  fee?: Widened<Quantity>;
}): ConsensusRequest {
  checkSpec(spec, ["sourceAddress", "validatorPubkey", "amount", "fee"], "withdrawalRequest");
  const pubkey = fixedBytes(spec.validatorPubkey, "withdrawalRequest.validatorPubkey", 48);
  const amount = parseUint64(spec.amount, "withdrawalRequest.amount");
  return {
    type: 1,
    data: concatBytes([
      sourceBytes(spec.sourceAddress, "withdrawalRequest.sourceAddress"),
      pubkey,
      littleEndian(amount),
    ]),
    call: {
      to: WITHDRAWAL_CONTRACT,
      value: parseQuantity(spec.fee ?? 1, "withdrawalRequest.fee"),
      data: concatBytes([pubkey, bigIntToBytes(amount, 8)]),
    },
  };
}

/** A consolidation request (EIP-7251). `sourceAddress` and `fee` are as for a withdrawal request. */
export function consolidationRequest(spec: {
  sourceAddress: Widened<AddressLike>;
  sourcePubkey: Widened<FixedBytes>;
  targetPubkey: Widened<FixedBytes>;
  fee?: Widened<Quantity>;
}): ConsensusRequest {
  checkSpec(spec, ["sourceAddress", "sourcePubkey", "targetPubkey", "fee"], "consolidationRequest");
  const pubkeys = concatBytes([
    fixedBytes(spec.sourcePubkey, "consolidationRequest.sourcePubkey", 48),
    fixedBytes(spec.targetPubkey, "consolidationRequest.targetPubkey", 48),
  ]);
  return {
    type: 2,
    data: concatBytes([sourceBytes(spec.sourceAddress, "consolidationRequest.sourceAddress"), pubkeys]),
    call: {
      to: CONSOLIDATION_CONTRACT,
      value: parseQuantity(spec.fee ?? 1, "consolidationRequest.fee"),
      data: pubkeys,
    },
  };
}

/** A builder's deposit (EIP-8282) of `amount` gwei. The call also brings `fee`, which is 1 wei by default. */
export function builderDepositRequest(spec: {
  pubkey: Widened<FixedBytes>;
  withdrawalCredentials: Widened<FixedBytes>;
  amount: Widened<Quantity>;
  signature: Widened<FixedBytes>;
  fee?: Widened<Quantity>;
}): ConsensusRequest {
  const field = "builderDepositRequest";
  checkSpec(spec, ["pubkey", "withdrawalCredentials", "amount", "signature", "fee"], field);
  const pubkey = fixedBytes(spec.pubkey, `${field}.pubkey`, 48);
  const credentials = fixedBytes(spec.withdrawalCredentials, `${field}.withdrawalCredentials`, 32);
  const signature = fixedBytes(spec.signature, `${field}.signature`, 96);
  const amount = parseUint64(spec.amount, `${field}.amount`);
  return {
    type: 3,
    data: concatBytes([pubkey, credentials, littleEndian(amount), signature]),
    call: {
      to: BUILDER_DEPOSIT_CONTRACT,
      value: amount * GWEI + parseQuantity(spec.fee ?? 1, `${field}.fee`),
      data: concatBytes([pubkey, credentials, bigIntToBytes(amount, 8), signature]),
    },
  };
}

/** A builder's exit (EIP-8282). `sourceAddress` and `fee` are as for a withdrawal request. */
export function builderExitRequest(spec: {
  sourceAddress: Widened<AddressLike>;
  pubkey: Widened<FixedBytes>;
  fee?: Widened<Quantity>;
}): ConsensusRequest {
  checkSpec(spec, ["sourceAddress", "pubkey", "fee"], "builderExitRequest");
  const pubkey = fixedBytes(spec.pubkey, "builderExitRequest.pubkey", 48);
  return {
    type: 4,
    data: concatBytes([sourceBytes(spec.sourceAddress, "builderExitRequest.sourceAddress"), pubkey]),
    call: { to: BUILDER_EXIT_CONTRACT, value: parseQuantity(spec.fee ?? 1, "builderExitRequest.fee"), data: pubkey },
  };
}

function isRequest(value: unknown): value is ConsensusRequest {
  return typeof value === "object" && value !== null && "type" in value && "data" in value;
}

/** The block's list: one entry for each type in ascending order, then the entries given as bytes, in their order. */
export function parseRequests(value: unknown, field: string): Uint8Array[] {
  const items = parseList(value, field, (item, name) => (isRequest(item) ? item : parseBytes(item, name)));
  const requests = items.filter(isRequest);
  const types = [...new Set(requests.map((request) => request.type))].sort((a, b) => a - b);
  const grouped = types.map((type) =>
    concatBytes([Uint8Array.of(type), ...requests.filter((request) => request.type === type).map(({ data }) => data)]),
  );
  return [...grouped, ...items.filter((item) => item instanceof Uint8Array)];
}

/** The header's `requestsHash` for these requests. */
export function hashRequests(requests: RequestsSpec): Hash {
  return requestsHash(parseRequests(requests, "hashRequests"));
}
