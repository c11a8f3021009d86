import { InputError } from "../support/index.js";
import { type Address, evenHex, HEADER_FIELDS } from "../types/index.js";
import type { ChangeSet } from "./eip.js";
import { FRONTIER_GAS, FRONTIER_LIMITS, FRONTIER_SWITCHES, SWITCH_PARAMETERS, switchesOf } from "./parameters.js";
import type { Mining, Opcode, Precompile, PrecompileName, Rules } from "./rules.js";

const FRONTIER_MINING: Mining = { reward: 5n * 10n ** 18n, difficultyFormula: "frontier", bombDelay: 0n };

/** What EIP-4788 and each later EIP give a system call. */
const SYSTEM_CALL_GAS = 30_000_000;

function checkPrerequisites(changeSets: readonly ChangeSet[]): void {
  const names = new Set(changeSets.map(({ name }) => name));
  for (const { name, requires = [] } of changeSets) {
    const missing = requires.map((number) => `EIP${number}`).filter((required) => !names.has(required));
    if (missing.length > 0) throw new InputError(`${name} requires ${missing.join(" and ")}, which the fork lacks`);
  }
}

/** Applies the changes in order. Two opcodes on one byte, or two contracts at one address, are an error. */
export function foldRules(changeSets: readonly ChangeSet[]): Rules {
  checkPrerequisites(changeSets);
  const opcodes = new Map<number, Opcode>();
  const precompiles = new Map<Address, PrecompileName | Precompile>();
  const occupants = new Map<string, string>();
  const occupy = (place: string, occupant: string) => {
    const earlier = occupants.get(place);
    if (earlier) throw new InputError(`${occupant} clashes with ${earlier}: both use ${place}`);
    occupants.set(place, occupant);
  };
  for (const changes of changeSets) {
    for (const opcode of changes.opcodes) {
      occupy(`byte ${evenHex(opcode.byte)}`, `${opcode.name} of ${changes.name}`);
      occupy(`the name ${opcode.name}`, `an opcode of ${changes.name}`);
      opcodes.set(opcode.byte, opcode);
    }
    for (const [address, precompile] of changes.precompiles) {
      occupy(`address ${address}`, `a precompile of ${changes.name}`);
      precompiles.set(address, precompile);
    }
    for (const { address, requestType, logsDeposits } of changes.systemContracts) {
      const occupant = `a system contract of ${changes.name}`;
      occupy(`address ${address}`, occupant);
      if (logsDeposits || requestType !== undefined) occupy(`request type ${requestType ?? 0}`, occupant);
    }
  }
  const merged = <T extends object>(start: T, pick: (changes: ChangeSet) => Partial<T> | undefined): T =>
    Object.freeze(changeSets.reduce((values, changes) => Object.assign(values, pick(changes)), { ...start }));
  const headerFields = new Set(changeSets.flatMap((changes) => changes.headerFields ?? []));
  const systemContracts = changeSets.flatMap((changes) => changes.systemContracts);
  const systemCallGas = systemContracts.some(({ calledWith, requestType }) => calledWith || requestType !== undefined)
    ? SYSTEM_CALL_GAS
    : 0;
  const switches = merged(FRONTIER_SWITCHES, switchesOf);
  const gas = merged(FRONTIER_GAS, (changes) => changes.gas);
  for (const [name, parameter] of SWITCH_PARAMETERS) {
    if (switches[name] && gas[parameter] === 0) throw new InputError(`switches.${name} needs gas.${parameter} above 0`);
  }
  return Object.freeze({
    ...switches,
    gas,
    limits: merged({ ...FRONTIER_LIMITS, systemCallGas }, (changes) => changes.limits),
    mining: merged(FRONTIER_MINING, (changes) => changes.mining),
    opcodes,
    precompiles,
    txTypes: [...new Set(changeSets.flatMap((changes) => changes.txTypes ?? []))].sort(),
    headerFields: HEADER_FIELDS.filter((field) => headerFields.has(field)),
    systemContracts,
    checks: new Set(changeSets.flatMap((changes) => changes.checks ?? [])),
  });
}
