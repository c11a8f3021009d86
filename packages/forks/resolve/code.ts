/** Checks the opcodes, precompiles and system contracts of an EIP. */
import { badValue, checkKeys, InputError } from "../../support/index.js";
import {
  type Address,
  accountFromJson,
  evenHex,
  parseAddress,
  parseQuantity,
  wordToAddress,
} from "../../types/index.js";
import {
  type OpcodeDefinition,
  PRECOMPILE_NUMBERS,
  type PrecompileDefinition,
  type PrecompileName,
  type SystemContractDefinition,
} from "../definitions.js";
import { OPCODES, type OpcodeName } from "../opcodes.js";
import { FRONTIER_GAS, FRONTIER_LIMITS } from "../parameters.js";
import type { EipPrecompile, Opcode, SystemContract } from "../rules.js";
import { checkCount, checkFunction, checkName, guarded } from "./values.js";

const MAX_IMMEDIATE = 32;

/** `Op` and traces know a built-in name, so it must go on meaning the same bytes. */
function checkBuiltinName({ name, byte, immediate = 0, pops, pushes }: OpcodeDefinition): void {
  if (!Object.hasOwn(OPCODES, name)) return;
  const known = OPCODES[name as OpcodeName];
  if (byte === known.byte && immediate === known.immediate && pops === known.pops && pushes === known.pushes) return;
  throw new InputError(
    `opcode ${name}: a built-in opcode has this name, so it must keep the byte ${evenHex(known.byte)}, ` +
      `pops ${known.pops}, pushes ${known.pushes} and immediate ${known.immediate}`,
  );
}

export function resolveOpcode(opcode: OpcodeName | OpcodeDefinition): Opcode {
  if (typeof opcode === "string") {
    checkName(opcode, OPCODES, "opcode");
    return { name: opcode, ...OPCODES[opcode] };
  }
  const field = `opcode ${opcode.name}`;
  checkKeys(opcode, ["name", "byte", "pops", "pushes", "immediate", "gas", "execute", "replaces"], field);
  if (!/^[A-Z][A-Z0-9_]*$/.test(opcode.name)) throw badValue("opcode name", "a name in capitals", opcode.name);
  checkCount(opcode.byte, `${field}: byte`, 0xff);
  checkCount(opcode.pops, `${field}: pops`, FRONTIER_LIMITS.stack);
  checkCount(opcode.pushes, `${field}: pushes`, FRONTIER_LIMITS.stack);
  const immediate = checkCount(opcode.immediate ?? 0, `${field}: immediate`, MAX_IMMEDIATE);
  checkBuiltinName(opcode);
  if (typeof opcode.gas === "string") checkName(opcode.gas, FRONTIER_GAS, "gas parameter");
  else checkCount(opcode.gas, `${field}: gas`);
  checkFunction(opcode.execute, `${field}: execute`);
  return { ...opcode, immediate };
}

function readOutput(output: unknown, field: string): Uint8Array | undefined {
  if (output === undefined) return undefined;
  if (!(output instanceof Uint8Array)) throw badValue(field, "bytes or undefined", output);
  return Uint8Array.from(output);
}

function priceOf(gas: PrecompileDefinition["gas"], field: string): EipPrecompile["gas"] {
  if (typeof gas === "string") {
    checkName(gas, FRONTIER_GAS, "gas parameter");
    return (_, rules) => rules.gas[gas];
  }
  if (typeof gas !== "function") return () => checkCount(gas, field);
  const price = guarded(field, gas, checkCount);
  return (input) => price(input.slice());
}

export function resolvePrecompile(
  precompile: PrecompileName | PrecompileDefinition,
): readonly [Address, PrecompileName | EipPrecompile] {
  if (typeof precompile === "string") {
    checkName(precompile, PRECOMPILE_NUMBERS, "precompile");
    return [wordToAddress(BigInt(PRECOMPILE_NUMBERS[precompile])), precompile];
  }
  checkKeys(precompile, ["address", "gas", "run", "replaces"], "precompile");
  const address = wordToAddress(parseQuantity(precompile.address, "precompile address", 160));
  const field = `precompile ${address}`;
  const run = guarded(`${field}: run`, precompile.run, readOutput);
  const gas = priceOf(precompile.gas, `${field}: gas`);
  // The author's functions get a copy, since the input is a view of the caller's memory.
  return [address, { replaces: precompile.replaces, gas, execute: (input, context) => run(input.slice(), context) }];
}

export function resolveSystemContract(definition: SystemContractDefinition): SystemContract {
  checkKeys(definition, ["address", "code", "storage", "calledWith", "requestType", "logsDeposits"], "system contract");
  const { code, storage, ...role } = definition;
  const address = parseAddress(role.address, "system contract address");
  const field = `system contract ${address}`;
  if (code === undefined) throw badValue(`${field}: code`, "code", code);
  if (role.requestType !== undefined) checkCount(role.requestType, `${field}: requestType`, 0xff);
  if (role.calledWith) checkName(role.calledWith, { parentBeaconBlockRoot: 0, parentHash: 0 }, "header value");
  const bytes = typeof code === "object" && "hex" in code ? code.hex : code;
  const account = accountFromJson({ nonce: 1, code: bytes, storage }, field);
  return { ...role, address, account };
}
