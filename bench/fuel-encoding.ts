/** Fuel's encoding, in hex digits: values follow each other, each in the bytes of its type, and a tag takes eight. */
import { arrayOf, decodeValues, variantOf } from "../packages/fill/contracts/abi-values.js";
import type { ContractValue } from "../packages/fill/contracts/values.js";
import type { AbiParameter } from "../packages/lang/index.js";

const TAG_DIGITS = 16;

function digitsOf({ type, internalType }: AbiParameter): number {
  if (type === "string") return 2 * Number(/\d+/.exec(internalType)?.[0]);
  return type === "bool" ? 2 : Number(/^uint(\d+)/.exec(type)?.[1] ?? 256) / 4;
}

function encode(param: AbiParameter, value: unknown): string {
  const members = Array.isArray(value) ? (value as unknown[]) : [value];
  const array = arrayOf(param);
  if (array) return members.map((item) => encode(array.item, item)).join("");
  if (param.variants) {
    const index = variantOf(param, value)?.component ?? -1;
    const payload = param.components?.[index];
    return Number(members[0]).toString(16).padStart(TAG_DIGITS, "0") + (payload ? encode(payload, members[index]) : "");
  }
  if (param.components) return param.components.map((own, index) => encode(own, members[index])).join("");
  if (param.type === "string") return Buffer.from(String(value)).toString("hex");
  return BigInt(value as bigint)
    .toString(16)
    .padStart(digitsOf(param), "0");
}

/** Nothing unless `data` is the ABI encoding of such values. */
export function toFuel(params: readonly AbiParameter[], data: Uint8Array): string | undefined {
  const values = decodeValues(params, data);
  return values && params.map((param, index) => encode(param, values[index])).join("");
}

/** Digits that are missing count as zeros. */
export function fromFuel(params: readonly AbiParameter[], digits: string): ContractValue[] {
  let at = 0;
  const take = (count: number) => {
    at += count;
    return digits.slice(at - count, at).padEnd(count, "0");
  };
  const decode = (param: AbiParameter): ContractValue => {
    const array = arrayOf(param);
    if (array) return Array.from({ length: array.length ?? 0 }, () => decode(array.item));
    const variant = param.variants?.[Number(`0x${take(TAG_DIGITS)}`)];
    const payload = param.components?.[variant?.component ?? -1];
    if (variant) return payload ? { [variant.name]: decode(payload) } : variant.name;
    if (param.components) return param.components.map(decode);
    const own = take(digitsOf(param));
    if (param.type === "string") return Buffer.from(own, "hex").toString();
    return param.type === "bool" ? own !== "00" : BigInt(`0x${own}`);
  };
  return params.map(decode);
}
