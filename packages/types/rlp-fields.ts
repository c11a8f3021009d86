import { messageOf } from "../support/index.js";
import { bytesToBigInt, bytesToHex, type Hex } from "./bytes.js";
import { type ExceptionName, Rejection } from "./exceptions.js";
import { decodeRlp, type RlpItem } from "./rlp.js";

/** The exception that names each way in which one field can be malformed. `invalid` stands in for the rest. */
export interface FieldFaults {
  invalid: ExceptionName;
  leadingZero?: ExceptionName;
  tooLong?: ExceptionName;
  tooShort?: ExceptionName;
}

export function readRlp(bytes: Uint8Array, name: string, exception: ExceptionName): RlpItem {
  try {
    return decodeRlp(bytes);
  } catch (error) {
    throw new Rejection(exception, `${name}: ${messageOf(error)}`);
  }
}

export function readBytes(item: RlpItem | undefined, name: string, faults: FieldFaults): Uint8Array {
  if (!(item instanceof Uint8Array)) throw new Rejection(faults.invalid, `${name} is not a byte string`);
  return item;
}

export function readList(item: RlpItem | undefined, name: string, faults: FieldFaults, length?: number): RlpItem[] {
  if (!Array.isArray(item)) throw new Rejection(faults.invalid, `${name} is not a list`);
  if (length !== undefined && item.length !== length) {
    const exception = (item.length > length ? faults.tooLong : faults.tooShort) ?? faults.invalid;
    throw new Rejection(exception, `${name} has ${item.length} fields, not ${length}`);
  }
  return item;
}

export function readInteger(item: RlpItem | undefined, name: string, faults: FieldFaults, maxBytes: number): bigint {
  const bytes = readBytes(item, name, faults);
  if (bytes[0] === 0) throw new Rejection(faults.leadingZero ?? faults.invalid, `${name} has a leading zero`);
  if (bytes.length > maxBytes) {
    throw new Rejection(faults.tooLong ?? faults.invalid, `${name} is wider than ${maxBytes} bytes`, [faults.invalid]);
  }
  return bytesToBigInt(bytes);
}

export function readFixedHex(item: RlpItem | undefined, name: string, faults: FieldFaults, size: number): Hex {
  const bytes = readBytes(item, name, faults);
  if (bytes.length !== size) {
    const exception = (bytes.length > size ? faults.tooLong : faults.tooShort) ?? faults.invalid;
    throw new Rejection(exception, `${name} has ${bytes.length} bytes, not ${size}`);
  }
  return bytesToHex(bytes);
}
