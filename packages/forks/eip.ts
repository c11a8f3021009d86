/** The register of EIPs: the built-in ones, the drafts, and a user's own. */
import { didYouMean, InputError } from "../support/index.js";
import { addExceptionName, addTransactionFormat, type Shape } from "../types/index.js";
import type { EipChanges, OpcodeDefinition, PayloadParameterDefinition } from "./definitions.js";
import { type ChangeSet, type Parts, resolveChanges } from "./resolve/changes.js";
import { checkCount } from "./resolve/values.js";
import type { Opcode } from "./rules.js";

export interface Eip<Number extends number = number> extends ChangeSet {
  readonly name: `EIP${Number}`;
  readonly number: Number;
}

const definedEips = new Map<string, Eip>();
const eipOpcodes = new Map<string, Opcode>();
let builtinEips: readonly Eip[] = [];
let everyEip: readonly Eip[] | undefined;

/** Marks the EIPs defined so far as built in, so that a user's cannot replace one. A draft stays replaceable. */
export function sealBuiltinEips(): void {
  builtinEips = allEips().filter((eip) => !eip.draftRevision);
}

/** Adds what the EIP only names. A header field brings all that its own EIP has put into blocks and payloads. */
function withNamedParts({ parts, txTypes = [], headerFields = [], checks = [] }: ChangeSet): Parts {
  const builtin = builtinEips.map((eip) => eip.parts);
  const named = <Part>(
    pick: (parts: Parts) => readonly Part[],
    names: readonly unknown[],
    nameOf: (part: Part) => unknown,
  ) => {
    const undescribed = names.filter((name) => !pick(parts).some((part) => nameOf(part) === name));
    return builtin.flatMap(pick).filter((part) => undescribed.includes(nameOf(part)));
  };
  const header = named(
    (each) => each.header,
    headerFields,
    ({ name }) => name,
  );
  const owners = [parts, ...builtin.filter((each) => each.header.some((field) => header.includes(field)))];
  return {
    txTypes: [
      ...parts.txTypes,
      ...named(
        (each) => each.txTypes,
        txTypes,
        ({ type }) => type,
      ),
    ],
    header: [...parts.header, ...header],
    body: owners.flatMap((each) => each.body),
    payloadParameters: owners.flatMap((each) => each.payloadParameters),
    engine: owners.flatMap((each) => each.engine),
    checks: [
      ...parts.checks,
      ...named(
        (each) => each.checks,
        checks,
        ({ exception }) => exception,
      ),
    ],
    hooks: owners.flatMap((each) => each.hooks),
  };
}

function register<Number extends number>(number: Number, changes: EipChanges, draftRevision?: string): Eip<Number> {
  checkCount(number, "EIP number");
  const name = `EIP${number}` as const;
  const resolved = resolveChanges(name, changes);
  if (builtinEips.some((eip) => eip.name === name)) {
    throw new InputError(`${name} is built in; give your own EIP another number`);
  }
  const eip = { ...resolved, parts: withNamedParts(resolved), name, number, draftRevision };
  definedEips.set(name, eip);
  everyEip = undefined;
  for (const opcode of eip.opcodes) if (opcode.execute) eipOpcodes.set(opcode.name, opcode);
  for (const format of eip.parts.txTypes) addTransactionFormat(format);
  const txFields = eip.parts.txTypes.flatMap(({ fields }) => fields.filter((field) => typeof field !== "string"));
  for (const { exception } of [...eip.parts.checks, ...eip.parts.header, ...txFields])
    if (exception) addExceptionName(exception);
  return eip;
}

/** Describes an EIP. From then on forks, markers and `Op` know it by name. It takes the place of a built-in draft. */
export function defineEip<const Number extends number>(number: Number, changes: EipChanges): Eip<Number> {
  return register(number, changes);
}

/** `Names` is only for the type checker, which learns from it what `Op` and a block's spec take. */
export interface Draft<Number extends number, Names> extends Eip<Number> {
  readonly names?: Names;
}

/** An EIP that no released client runs. `revision` is the git blob of its text. */
export function defineDraft<
  const Number extends number,
  const OpcodeName extends string = never,
  const Pops extends number = never,
  const Parameter extends string = never,
  const ParameterShape extends Shape = never,
>(
  number: Number,
  revision: string,
  changes: Omit<EipChanges, "opcodes" | "payloadParameters"> & {
    readonly opcodes?: readonly (OpcodeDefinition & { name: OpcodeName; pops: Pops })[];
    readonly payloadParameters?: readonly (PayloadParameterDefinition & { name: Parameter; shape: ParameterShape })[];
  },
): Draft<Number, { opcode: [OpcodeName, Pops]; parameter: [Parameter, ParameterShape] }> {
  return register(number, changes, revision);
}

/** The same list until another EIP is defined. */
export function allEips(): readonly Eip[] {
  everyEip ??= [...definedEips.values()];
  return everyEip;
}

export function getEip(name: string): Eip {
  const eip = definedEips.get(name);
  if (!eip) throw new InputError(`unknown EIP "${name}".${didYouMean(name, definedEips.keys())}`);
  return eip;
}

/** The opcodes that EIPs implement themselves, by name. Of two with one name, it is the later. */
export function definedOpcodes(): ReadonlyMap<string, Opcode> {
  return eipOpcodes;
}
