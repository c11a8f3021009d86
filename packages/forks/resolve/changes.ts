/** Turns what the author of an EIP wrote into checked changes. */
import { badValue, checkKeys, inContext, parseObject } from "../../support/index.js";
import {
  type Address,
  type ExceptionName,
  type HeaderField,
  parseBytes,
  parseQuantity,
  type TxType,
} from "../../types/index.js";
import {
  type BodyFieldDefinition,
  type CheckDefinition,
  type EipChanges,
  type EngineDefinition,
  type HeaderFieldDefinition,
  HOOK_NAMES,
  type Hooks,
  type PayloadParameterDefinition,
  type PrecompileName,
  type TxTypeDefinition,
} from "../definitions.js";
import { FRONTIER_GAS, FRONTIER_LIMITS, FRONTIER_SWITCHES } from "../parameters.js";
import type { EipPrecompile, Hook, Opcode, SystemContract } from "../rules.js";
import { resolveOpcode, resolvePrecompile, resolveSystemContract } from "./code.js";
import {
  checkEngine,
  resolveBodyField,
  resolveCheck,
  resolveHeaderField,
  resolvePayloadParameter,
  resolveTxType,
} from "./formats.js";
import { checkCount, guarded } from "./values.js";

/** What an EIP has described, or has named of another's. */
export interface Parts {
  readonly txTypes: readonly TxTypeDefinition[];
  readonly header: readonly HeaderFieldDefinition[];
  readonly body: readonly BodyFieldDefinition[];
  readonly payloadParameters: readonly PayloadParameterDefinition[];
  readonly engine: readonly EngineDefinition[];
  readonly checks: readonly CheckDefinition[];
  readonly hooks: readonly (Hook<keyof Hooks> & { readonly name: keyof Hooks })[];
}

/** Checked changes, ready to be folded into rules. */
export interface ChangeSet extends Pick<EipChanges, "requires" | "gas" | "limits" | "switches" | "mining"> {
  /** `EIP1884`, or the name of the fork for changes that have no EIP. */
  readonly name: string;
  readonly opcodes: readonly Opcode[];
  readonly precompiles: readonly (readonly [Address, PrecompileName | EipPrecompile])[];
  readonly systemContracts: readonly SystemContract[];
  /** These three hold the name of each, whether it is described or only named. */
  readonly txTypes?: readonly TxType[];
  readonly headerFields?: readonly HeaderField[];
  readonly checks?: readonly ExceptionName[];
  readonly parts: Parts;
  /** Of a draft that no client has checked: the git blob of the text that it follows. */
  readonly draftRevision?: string;
}

const LIST_KEYS = [
  "requires",
  "opcodes",
  "precompiles",
  "systemContracts",
  "txTypes",
  "headerFields",
  "bodyFields",
  "payloadParameters",
  "checks",
] as const;
const TABLE_KEYS = ["gas", "limits", "switches", "mining", "engine"] as const;

function checkTables(changes: EipChanges): void {
  const isTable = (value: unknown) => Object.prototype.toString.call(value) === "[object Object]";
  if (!isTable(changes)) throw badValue("changes", "an object", changes);
  checkKeys(changes, [...LIST_KEYS, ...TABLE_KEYS, ...HOOK_NAMES], "changes");
  for (const key of LIST_KEYS) if (!Array.isArray(changes[key] ?? [])) throw badValue(key, "a list", changes[key]);
  for (const key of TABLE_KEYS) if (!isTable(changes[key] ?? {})) throw badValue(key, "an object", changes[key]);
  checkKeys(changes.gas ?? {}, Object.keys(FRONTIER_GAS), "gas");
  checkKeys(changes.limits ?? {}, Object.keys(FRONTIER_LIMITS), "limits");
  checkKeys(changes.switches ?? {}, Object.keys(FRONTIER_SWITCHES), "switches");
  for (const [key, value] of Object.entries(changes.gas ?? {})) checkCount(value, `gas.${key}`);
  for (const [key, value] of Object.entries(changes.limits ?? {})) {
    if (value !== Infinity) checkCount(value, `limits.${key}`);
  }
  checkEngine(changes.engine ?? {});
}

function readReceipt(value: unknown, field: string): unknown {
  const receipt = parseObject(value, field);
  parseBytes(receipt.bloom, `${field}: bloom`);
  for (const key of ["gasUsed", "cumulativeGasUsed"]) {
    if (parseQuantity(receipt[key], `${field}: ${key}`) !== receipt[key])
      throw badValue(`${field}: ${key}`, "a bigint", receipt[key]);
  }
  return receipt;
}

const HOOK_RESULTS: Partial<Record<keyof Hooks, (result: unknown, field: string) => unknown>> = {
  intrinsicGas: checkCount,
  floorGas: checkCount,
  refund: parseQuantity,
  receipt: readReceipt,
};

function resolveHooks(origin: string, changes: EipChanges): Parts["hooks"] {
  return HOOK_NAMES.filter((name) => changes[name] !== undefined).map((name) => ({
    name,
    origin,
    run: guarded(`${origin}: ${name}`, changes[name] as () => void, HOOK_RESULTS[name]),
  }));
}

function described<Definition extends object>(list: readonly (string | number | Definition)[] = []): Definition[] {
  return list.filter((item) => typeof item === "object" && item !== null);
}

export function resolveChanges(name: string, changes: EipChanges): ChangeSet {
  return inContext(name, () => {
    checkTables(changes);
    const { requires, gas, limits, switches, mining } = changes;
    const parts: Parts = {
      txTypes: described(changes.txTypes).map((each) => resolveTxType(each, name)),
      header: described(changes.headerFields).map((each) => resolveHeaderField(each, name)),
      body: (changes.bodyFields ?? []).map((each) => resolveBodyField(each, name)),
      payloadParameters: (changes.payloadParameters ?? []).map((each) => resolvePayloadParameter(each, name)),
      engine: changes.engine ? [changes.engine] : [],
      checks: described(changes.checks).map((each) => resolveCheck(each, name)),
      hooks: resolveHooks(name, changes),
    };
    const checks = [
      ...(changes.checks ?? []).map((each) => (each as CheckDefinition | null)?.exception ?? each),
      ...parts.header.flatMap(({ exception }) => exception ?? []),
    ];
    return {
      ...{ name, requires, gas, limits, switches, mining, parts },
      opcodes: (changes.opcodes ?? []).map(resolveOpcode),
      precompiles: (changes.precompiles ?? []).map(resolvePrecompile),
      systemContracts: (changes.systemContracts ?? []).map(resolveSystemContract),
      txTypes: changes.txTypes?.map((each) => ((each as TxTypeDefinition | null)?.type ?? each) as TxType),
      headerFields: changes.headerFields?.map(
        (each) => ((each as HeaderFieldDefinition | null)?.name ?? each) as HeaderField,
      ),
      checks: checks as ExceptionName[],
    };
  });
}
