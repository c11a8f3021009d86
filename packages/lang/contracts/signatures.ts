/** The entries of a Solidity ABI file, and the hashes of their signatures. */
import { bytesToBigInt, keccak256 } from "../../types/index.js";

export interface AbiParameter {
  readonly name: string;
  readonly type: string;
  /** The type as the source names it. */
  readonly internalType: string;
  readonly components?: readonly AbiParameter[];
  readonly indexed?: boolean;
  /** Of an enum, in the order of their indices. `component` is the position of the variant's payload in the tuple. */
  readonly variants?: readonly { name: string; component?: number; message?: string }[];
}

export type AbiItem =
  | { type: "function"; name: string; inputs: AbiParameter[]; outputs: AbiParameter[]; stateMutability: Mutability }
  | { type: "constructor"; inputs: AbiParameter[]; stateMutability: Mutability }
  | { type: "fallback" | "receive"; stateMutability: Mutability }
  | { type: "event"; name: string; inputs: AbiParameter[]; anonymous: boolean }
  | { type: "error"; name: string; inputs: AbiParameter[] };

export type Mutability = "pure" | "view" | "nonpayable" | "payable";

/** Such as `transfer(address,uint256)`. */
export function signatureOf(name: string, params: readonly AbiParameter[]): string {
  const types = params.map(({ type, components }) =>
    components ? signatureOf("", components) + type.slice("tuple".length) : type,
  );
  return `${name}(${types.join(",")})`;
}

export function topicOf(signature: string): bigint {
  return bytesToBigInt(keccak256(new TextEncoder().encode(signature)));
}

export function selectorOf(signature: string): bigint {
  return topicOf(signature) >> 224n;
}
