/** Finds the parts of a user's EIP that the VM would pass over. A fixture would claim to test them, and would not. */

import { didYouMean } from "../support/index.js";
import {
  BlockException,
  type ExceptionName,
  HEADER_FIELDS,
  type HeaderField,
  TransactionException,
  type TxType,
} from "../types/index.js";
import type { PrecompileName } from "./definitions.js";
import { eip7843 } from "./eips/index.js";
import { builtinChanges } from "./order.js";
import type { ChangeSet } from "./resolve/changes.js";
import type { Rules } from "./rules.js";

type Need = readonly [what: string, isMet: (rules: Rules) => boolean];

const field = (name: HeaderField): Need => [`the header field ${name}`, (rules) => rules.headerFields.includes(name)];
const txType = (type: TxType): Need => [`transactions of type ${type}`, (rules) => rules.txTypes.includes(type)];
const check = (name: ExceptionName): Need => [`${name} among its checks`, (rules) => rules.checks.has(name)];
const nonZero = (name: keyof Rules["gas"]): Need => [`gas.${name} above 0`, (rules) => rules.gas[name] > 0];
const switchedOn = (name: keyof Rules): Need => [`switches.${name}`, (rules) => rules[name] === true];
const precompile = (...names: PrecompileName[]): Need => [
  `the precompile ${names.join(" or ")}`,
  (rules) => names.some((name) => [...rules.precompiles.values()].includes(name)),
];
const opcode = (...names: string[]): Need => [
  `the opcode ${names.join(" or ")}`,
  (rules) => [...rules.opcodes.values()].some(({ name }) => names.includes(name)),
];
const isCalled = ({ calledWith, requestType }: Rules["systemContracts"][number]) =>
  calledWith !== undefined || requestType !== undefined;

/** What the fork must have for a part to take effect. Every row that matches applies. */
const NEEDS: readonly (readonly [part: RegExp, Need])[] = [
  [/^gas\.extCodeHash$/, opcode("EXTCODEHASH")],
  [/^gas\.transientAccess$/, opcode("TLOAD", "TSTORE")],
  [/^gas\.sstoreNoop$/, switchedOn("netStorageMetering")],
  [/^gas\.(newAccount|newSlot|delegation)Bytes$|^limits\.systemCallSlots$/, nonZero("stateByte")],
  [/^gas\.floorDataZero$/, nonZero("floorDataNonZero")],
  [/^gas\.floorData/, check(TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST)],
  [/^gas\.accessList/, ["a transaction type with an access list", (rules) => rules.txTypes.some((type) => type > 0)]],
  [/^gas\.authori|^gas\.delegationBytes$|^checks .*TYPE_4/, txType(4)],
  [/^txTypes 4$/, switchedOn("delegation")],
  [/^gas\.(initialBaseFee|baseFeeChange|elasticity)|^txTypes [234]$|^opcodes BASEFEE$/, field("baseFeePerGas")],
  [/^checks .*(_MAX_FEE_PER_GAS|BASEFEE_PER_GAS)$/, field("baseFeePerGas")],
  [/^headerFields baseFeePerGas$|^gas\.elasticityMultiplier$/, nonZero("elasticityMultiplier")],
  [/^headerFields baseFeePerGas$|^gas\.baseFeeChangeDenominator$/, nonZero("baseFeeChangeDenominator")],
  [/^(gas|limits|headerFields|opcodes|checks)\b.*blob|^txTypes 3$|^checks .*TYPE_3/i, field("blobGasUsed")],
  [/^headerFields blobGasUsed$/, field("excessBlobGas")],
  [/^headerFields excessBlobGas$|^gas\.blobBaseFeeUpdateFraction$/, nonZero("blobBaseFeeUpdateFraction")],
  ...(eip7843.headerFields ?? []).map((name) => [/^opcodes SLOTNUM$/, field(name)] as const),
  [/^(gas|limits|switches)\.modexp/, precompile("modexp")],
  [/^precompiles modexp$|^gas\.modexpDivisor$/, nonZero("modexpDivisor")],
  [/^gas\.modexp(Small|Large)/, switchedOn("modexpWordComplexity")],
  [/^gas\.memoryQuadraticDivisor$/, nonZero("memoryQuadraticDivisor")],
  [/^gas\.refundQuotient$/, nonZero("refundQuotient")],
  [
    /^limits\.gasLimitBoundDivisor$/,
    ["limits.gasLimitBoundDivisor above 0", (rules) => rules.limits.gasLimitBoundDivisor > 0],
  ],
  ...(["bn254Add", "bn254Mul", "bn254Pairing", "blake2f", "pointEvaluation", "p256Verify"] as const).map(priceOf),
  ...(["bls12G1Add", "bls12G2Add", "bls12Pairing", "bls12MapG1", "bls12MapG2"] as const).map(priceOf),
  [/^gas\.bls12G1Mul$/, precompile("bls12G1Msm")],
  [/^gas\.bls12G2Mul$/, precompile("bls12G2Msm")],
  [/^limits\.initcodeSize$/, check(TransactionException.INITCODE_SIZE_EXCEEDED)],
  [/^limits\.tx(Total)?Gas$/, check(TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM)],
  [/^limits\.txTotalGas$/, switchedOn("separateStateGas")],
  [/^limits\.blockSize$/, check(BlockException.RLP_BLOCK_LIMIT_EXCEEDED)],
  [/^limits\.blobsPerTx$/, check(TransactionException.TYPE_3_TX_BLOB_COUNT_EXCEEDED)],
  [/^limits\.gasPerAccessListItem$/, check(BlockException.BLOCK_ACCESS_LIST_GAS_LIMIT_EXCEEDED)],
  [/^checks .*BLOCK_ACCESS_LIST/, field("blockAccessListHash")],
  [/^checks .*WITHDRAWALS_ROOT$/, field("withdrawalsRoot")],
  [/^limits\.systemCall/, ["a system contract that is called", (rules) => rules.systemContracts.some(isCalled)]],
  [/^mining\.|^limits\.ommer/, ["proof of work", (rules) => !rules.proofOfStake]],
  [/ calledWith parentBeaconBlockRoot$/, field("parentBeaconBlockRoot")],
  [/ (requestType|logsDeposits)$|^checks .*(REQUESTS|SYSTEM_CONTRACT|DEPOSIT)/, field("requestsHash")],
  [/ calledWith | requestType$/, ["limits.systemCallGas above 0", (rules) => rules.limits.systemCallGas > 0]],
];

function priceOf(name: PrecompileName): readonly [RegExp, Need] {
  return [new RegExp(`^gas\\.${name}`), precompile(name)];
}

/** The names of the parts that the EIP describes itself, and does not take from a built-in one. */
function describedBy({ parts }: ChangeSet): Record<"txTypes" | "headerFields" | "checks", unknown[]> {
  const builtin = new Set<unknown>(builtinChanges().flatMap((changes) => Object.values(changes.parts).flat()));
  const own = <Part>(list: readonly Part[]) => list.filter((part) => !builtin.has(part));
  return {
    txTypes: own(parts.txTypes).map(({ type }) => type),
    headerFields: own(parts.header).map(({ name }) => name),
    checks: own([...parts.checks, ...parts.header]).map(({ exception }) => exception),
  };
}

function partsOf(eip: ChangeSet, rules: Rules): string[] {
  // An opcode of the user's may take any parameter as its price.
  const prices = new Set([...rules.opcodes.values()].flatMap(({ execute, gas }) => (execute ? [`gas.${gas}`] : [])));
  const values = (["gas", "limits", "switches", "mining"] as const).flatMap((group) =>
    Object.entries(eip[group] ?? {}).flatMap(([key, value]) => (value === Infinity ? [] : [`${group}.${key}`])),
  );
  // A part that the EIP describes brings its own meaning, whatever its name.
  const described = describedBy(eip);
  return [
    ...values.filter((part) => !prices.has(part)),
    ...(["txTypes", "headerFields", "checks"] as const).flatMap((list) =>
      (eip[list] ?? []).filter((item) => !described[list].includes(item)).map((item) => `${list} ${item}`),
    ),
    ...eip.opcodes.flatMap(({ name, execute }) => (execute ? [] : [`opcodes ${name}`])),
    ...eip.precompiles.flatMap(([, name]) => (typeof name === "string" ? [`precompiles ${name}`] : [])),
    ...eip.systemContracts.flatMap(({ address, calledWith, requestType, logsDeposits }) =>
      [
        calledWith && `calledWith ${calledWith}`,
        requestType !== undefined && "requestType",
        logsDeposits && "logsDeposits",
      ]
        .filter(Boolean)
        .map((role) => `systemContracts ${address} ${role}`),
    ),
  ];
}

const MINING_VALUES: Readonly<Record<string, readonly [expected: string, fits: (value: unknown) => boolean]>> = {
  reward: ["a bigint from 0", (value) => typeof value === "bigint" && value >= 0n],
  bombDelay: ["a bigint from 0", (value) => typeof value === "bigint" && value >= 0n],
  difficultyFormula: [
    "frontier, homestead or ommerAware",
    (value) => value === "frontier" || value === "homestead" || value === "ommerAware",
  ],
};

function unknownParts({ headerFields = [], txTypes = [], checks = [], mining = {}, switches = {}, parts }: ChangeSet) {
  const unknown = (list: string, names: readonly string[], known: readonly (string | undefined)[], kind: string) =>
    names
      .filter((name) => !known.includes(name))
      .map((name) => `${list}: the VM has no ${kind} "${name}".${didYouMean(String(name), known.map(String))}`);
  const knownChecks = [
    ...builtinChanges().flatMap((changes) => changes.checks ?? []),
    ...[...parts.checks, ...parts.header].map(({ exception }) => exception),
  ];
  return [
    ...unknown(
      "headerFields",
      headerFields,
      [...HEADER_FIELDS, ...parts.header.map(({ name }) => name)],
      "header field",
    ),
    ...txTypes
      .filter((type) => type !== 0 && !parts.txTypes.some((format) => format.type === type))
      .map((type) => `txTypes: the VM has no type ${JSON.stringify(String(type))}.`),
    ...unknown("checks", checks, knownChecks, "optional check"),
    ...unknown("mining", Object.keys(mining), Object.keys(MINING_VALUES), "parameter"),
    ...Object.entries(mining).flatMap(([key, value]) => {
      const [expected, fits] = MINING_VALUES[key] ?? [];
      return fits?.(value) === false ? [`mining.${key}: expected ${expected}.`] : [];
    }),
    ...Object.entries(switches).flatMap(([key, value]) =>
      typeof value === "boolean" ? [] : [`switches.${key}: expected true or false.`],
    ),
  ];
}

function unmetNeeds(eip: ChangeSet, rules: Rules) {
  return partsOf(eip, rules).flatMap((part) =>
    NEEDS.filter(([pattern, [, isMet]]) => pattern.test(part) && !isMet(rules)).map(([, [what]]) => ({
      // A value that nothing reads does no harm, unless it is the very divisor that must not be zero.
      isHarmless: /^(gas|limits|switches|mining|checks)\b/.test(part) && what !== `${part} above 0`,
      line: `${eip.name}: ${part} works only on a fork with ${what}.`,
    })),
  );
}

/** Without this, the fork would have no engine API, and so no engine fixtures, for no reason that its author could see. */
function unsendableParameters({ parts }: ChangeSet, rules: Rules): string[] {
  const gap = rules.payloadParameters.findIndex(({ position }, index) => position !== index + 1) + 1;
  const builtin = builtinChanges().flatMap((changes) => changes.parts.payloadParameters);
  return parts.payloadParameters
    .filter((parameter) => gap > 0 && parameter.position > gap && !builtin.includes(parameter))
    .map(({ position }) => `params[${position}] cannot be sent, as the fork has no params[${gap}].`);
}

/** A line for each part that is unknown, or that cannot work under the fork's `rules`. */
export function lostParts(eip: ChangeSet, rules: Rules): string[] {
  const broken = unmetNeeds(eip, rules).flatMap(({ isHarmless, line }) => (isHarmless ? [] : [line]));
  return [
    ...[...unknownParts(eip), ...unsendableParameters(eip, rules)].map((line) => `${eip.name}: ${line}`),
    ...broken,
  ];
}

/** A line for each value or check that nothing in the fork reads. The EIP may be meant for other forks too. */
export function idleParts(eip: ChangeSet, rules: Rules): string[] {
  return unmetNeeds(eip, rules).flatMap(({ isHarmless, line }) => (isHarmless ? [line] : []));
}
