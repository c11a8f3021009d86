import { InputError } from "../support/index.js";
import {
  type Address,
  ascending,
  byHeaderOrder,
  evenHex,
  FRONTIER_HEADER,
  type HeaderField,
  LEGACY_FORMAT,
} from "../types/index.js";
import {
  type EngineVersions,
  HOOK_NAMES,
  type Mining,
  type PrecompileName,
  type Replacing,
  type TxTypeDefinition,
} from "./definitions.js";
import { FRONTIER_GAS, FRONTIER_LIMITS, FRONTIER_SWITCHES, SWITCH_PARAMETERS, switchesOf } from "./parameters.js";
import type { ChangeSet, Parts } from "./resolve/changes.js";
import type { EipPrecompile, HookLists, Opcode, Rules } from "./rules.js";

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

/** Who has each byte, address, type and name. */
class Places {
  private readonly occupants = new Map<string, string>();

  occupy(place: string, occupant: string, { replaces }: Replacing = {}): void {
    const earlier = this.occupants.get(place);
    if (earlier && !replaces) throw new InputError(`${occupant} clashes with ${earlier}: both use ${place}`);
    if (!earlier && replaces)
      throw new InputError(`${occupant} has nothing to replace: the fork does not use ${place}`);
    this.occupants.set(place, occupant);
  }
}

function foldCode(changeSets: readonly ChangeSet[]): Pick<Rules, "opcodes" | "precompiles"> {
  const opcodes = new Map<number, Opcode>();
  const precompiles = new Map<Address, PrecompileName | EipPrecompile>();
  const places = new Places();
  for (const changes of changeSets) {
    for (const opcode of changes.opcodes) {
      places.occupy(`byte ${evenHex(opcode.byte)}`, `${opcode.name} of ${changes.name}`, opcode);
      if (opcodes.get(opcode.byte)?.name !== opcode.name) {
        places.occupy(`the name ${opcode.name}`, `an opcode of ${changes.name}`);
      }
      opcodes.set(opcode.byte, opcode);
    }
    for (const [address, precompile] of changes.precompiles) {
      const replacing = typeof precompile === "string" ? {} : precompile;
      places.occupy(`address ${address}`, `a precompile of ${changes.name}`, replacing);
      precompiles.set(address, precompile);
    }
    for (const { address, requestType, logsDeposits } of changes.systemContracts) {
      const occupant = `a system contract of ${changes.name}`;
      places.occupy(`address ${address}`, occupant);
      if (logsDeposits || requestType !== undefined) places.occupy(`request type ${requestType ?? 0}`, occupant);
    }
  }
  return { opcodes, precompiles };
}

/** Two EIPs may name one part, which then counts once. */
function partsOf<Key extends keyof Parts>(changeSets: readonly ChangeSet[], key: Key): Map<Parts[Key][number], string> {
  const origins = new Map<Parts[Key][number], string>();
  for (const { name, parts } of changeSets)
    for (const part of parts[key]) if (!origins.has(part)) origins.set(part, name);
  return origins;
}

function foldFormats(changeSets: readonly ChangeSet[]) {
  const places = new Places();
  const place = <Part extends object>(
    start: readonly Part[],
    parts: Map<Part, string>,
    placeOf: (part: Part) => string,
  ) => {
    const placed = new Map<string, Part>();
    for (const [part, origin] of [...start.map((each) => [each, "Frontier"] as const), ...parts]) {
      places.occupy(placeOf(part), origin, part);
      placed.set(placeOf(part), part);
    }
    return [...placed.values()];
  };
  const byName = ({ name }: { name: string }) => `the field ${name}`;
  const header = place(FRONTIER_HEADER, partsOf(changeSets, "header"), byName).sort(byHeaderOrder);
  const types = place<TxTypeDefinition>(
    [LEGACY_FORMAT],
    partsOf(changeSets, "txTypes"),
    ({ type }) => `transaction type ${type}`,
  );
  const parameters = place([], partsOf(changeSets, "payloadParameters"), ({ position }) => `params[${position}]`);
  return {
    header,
    headerFields: header.map(({ name }) => name as HeaderField),
    body: place([], partsOf(changeSets, "body"), byName),
    payloadParameters: parameters.sort((a, b) => a.position - b.position),
    txFormats: new Map(types.map((format) => [format.type, format])),
  };
}

function foldEngine(
  changeSets: readonly ChangeSet[],
  formats: ReturnType<typeof foldFormats>,
): EngineVersions | undefined {
  const declared = [...partsOf(changeSets, "engine").keys()];
  const fits =
    declared.every(({ needs = [] }) => needs.every((name) => formats.header.some((field) => field.name === name))) &&
    formats.payloadParameters.every(({ position }, index) => position === index + 1);
  const highest = (method: keyof EngineVersions) => Math.max(1, ...declared.map((each) => each[method] ?? 0));
  if (!fits) return undefined;
  return {
    newPayload: highest("newPayload"),
    forkchoiceUpdated: highest("forkchoiceUpdated"),
    getPayload: highest("getPayload"),
  };
}

function foldHooks(changeSets: readonly ChangeSet[]): HookLists {
  const hooks = [...partsOf(changeSets, "hooks").keys()];
  return Object.fromEntries(
    HOOK_NAMES.map((name) => [name, hooks.filter((hook) => hook.name === name)]),
  ) as unknown as HookLists;
}

/** Applies the changes in order. Two opcodes on one byte, or two contracts at one address, are an error. */
export function foldRules(changeSets: readonly ChangeSet[]): Rules {
  checkPrerequisites(changeSets);
  const code = foldCode(changeSets);
  const formats = foldFormats(changeSets);
  const merged = <T extends object>(start: T, pick: (changes: ChangeSet) => Partial<T> | undefined): T =>
    Object.freeze(changeSets.reduce((values, changes) => Object.assign(values, pick(changes)), { ...start }));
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
    ...code,
    ...formats,
    systemContracts,
    txTypes: [...new Set(changeSets.flatMap((changes) => changes.txTypes ?? []))].sort(ascending),
    // The engine API begins with proof of stake, and its payload has no place for a difficulty.
    engine: switches.proofOfStake && switches.prevRandao ? foldEngine(changeSets, formats) : undefined,
    checks: new Set(changeSets.flatMap((changes) => changes.checks ?? [])),
    eipChecks: [...partsOf(changeSets, "checks").keys()],
    hooks: foldHooks(changeSets),
  });
}
