/** Reads a contract as solc describes it, whether it comes straight from solc or from an artefact. */
import { badValue, InputError, parseList, parseObject, parseOptional, parseString } from "../../../support/index.js";
import { bigIntToBytes, bytesToHex, hexToBytes } from "../../../types/index.js";
import type { CompiledContract, StoredField, StoredType } from "../compiled-contract.js";
import { type AbiItem, type AbiParameter, selectorOf, signatureOf } from "../signatures.js";

interface Described {
  readonly abi: unknown;
  readonly bytecode: unknown;
  readonly deployedBytecode: unknown;
  readonly storageLayout: unknown;
}

const LIBRARY_PLACEHOLDER = /__.{36}__/g;
const ABI_TYPE = /^(u?int\d+|bytes\d*|address|bool|string|tuple|function|u?fixed\d+x\d+)(\[\d*\])*$/;

function parseWhole(value: unknown, field: string): bigint {
  if (!/^\d+$/.test(String(value))) throw badValue(field, "a whole number", value);
  return BigInt(String(value));
}

function parseLayout(value: unknown, field: string): StoredField[] {
  const layout = parseObject(value, field);
  const typeAt = (id: unknown): StoredType => {
    const place = `${field}.types.${id}`;
    const type = parseObject(parseObject(layout.types, `${field}.types`)[String(id)], place);
    const label = parseString(type.label, `${place}.label`);
    const sized = { label, bytes: Number(parseWhole(type.numberOfBytes, `${place}.numberOfBytes`)) };
    if (type.key) return { ...sized, kind: "mapping", key: () => typeAt(type.key), value: () => typeAt(type.value) };
    if (type.members)
      return { ...sized, kind: "struct", members: parseList(type.members, `${place}.members`, fieldOf) };
    if (!type.base) return { ...sized, kind: type.encoding === "bytes" ? "bytes" : "value" };
    const length = /\[(\d+)\]$/.exec(label)?.[1];
    return { ...sized, kind: "array", item: () => typeAt(type.base), length: length ? BigInt(length) : undefined };
  };
  const fieldOf = (item: unknown, place: string): StoredField => {
    const { label, slot, offset, type } = parseObject(item, place);
    return {
      name: parseString(label, `${place}.label`),
      slot: parseWhole(slot, `${place}.slot`),
      offset: Number(parseWhole(offset, `${place}.offset`)),
      type: () => typeAt(type),
    };
  };
  return parseList(layout.storage, `${field}.storage`, fieldOf);
}

function parseParameter(value: unknown, field: string): AbiParameter {
  const param = parseObject(value, field);
  const type = parseString(param.type, `${field}.type`);
  // The functions of a library name their own types, which have no ABI encoding.
  if (!ABI_TYPE.test(type) && !param.internalType) throw badValue(`${field}.type`, "a type of the ABI", type);
  return {
    ...param,
    name: parseString(param.name ?? "", `${field}.name`),
    type,
    internalType: parseString(param.internalType ?? type, `${field}.internalType`),
    ...(type.startsWith("tuple") && { components: parseList(param.components, `${field}.components`, parseParameter) }),
  };
}

function parseAbiItem(value: unknown, field: string): AbiItem {
  const item = parseObject(value, field);
  const type = parseString(item.type, `${field}.type`);
  const params = (key: string) => ({ [key]: parseList(item[key] ?? [], `${field}.${key}`, parseParameter) });
  if (type === "fallback" || type === "receive") return item as AbiItem;
  if (type !== "constructor") parseString(item.name, `${field}.name`);
  return { ...item, ...params("inputs"), ...(type === "function" && params("outputs")) } as AbiItem;
}

/** Hardhat holds the hex itself, and solc and Foundry hold it under `object`. */
function digitsOf(value: unknown, field: string): string {
  const text = typeof value === "string" ? value : parseString(parseObject(value, field).object, `${field}.object`);
  const digits = text.replace(/^0x/, "");
  if (digits.length % 2 === 1 || /[^\da-f]/i.test(digits.replace(LIBRARY_PLACEHOLDER, ""))) {
    throw new InputError(`${field}: not whole bytes in hex`);
  }
  return digits;
}

/** Nothing for an interface or an abstract contract, which has no code. */
export function solidityContract(name: string, described: Described): CompiledContract | undefined {
  const init = digitsOf(described.bytecode, "bytecode");
  if (init === "") return undefined;
  const code = (digits: string) => hexToBytes(`0x${digits.replace(LIBRARY_PLACEHOLDER, "0".repeat(40))}`);
  const abi = parseList(described.abi, "abi", parseAbiItem);
  const functions = abi
    .filter((item) => item.type === "function")
    .map(({ name, inputs, outputs }) => {
      const selector = bytesToHex(bigIntToBytes(selectorOf(signatureOf(name, inputs)), 4));
      return { name, selector, inputs, outputs };
    });
  return {
    name,
    initCode: code(init),
    runtimeCode: code(digitsOf(described.deployedBytecode, "deployedBytecode")),
    abi,
    functions,
    errorCodes: {},
    errorValues: [],
    storage: [],
    solidity: {
      layout: parseOptional(described.storageLayout, "storageLayout", parseLayout),
      needsLinking: init.includes("_"),
    },
  };
}
