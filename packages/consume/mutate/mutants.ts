/** Wrong clients: the fork's rules with one thing changed. */
import {
  allForks,
  type ChangeSet,
  type EipPrecompile,
  type Fork,
  type GasParameter,
  type Limit,
  type Rules,
  SWITCH_PARAMETERS,
  type Switch,
  switchesOf,
} from "../../forks/index.js";
import type { Address } from "../../types/index.js";
import { hookMutants, statusMutants, txFunctionMutants } from "./hook-mutants.js";
import { type Draft, type Mutant, STEPS } from "./mutant.js";

/** Zero would be no client at all. */
const isDivisor = (name: string) => /(Divisor|Denominator|Quotient|elasticityMultiplier)$/.test(name);
const without = <K, V>(map: ReadonlyMap<K, V>, key: K) => new Map([...map].filter(([other]) => other !== key));

function gasMutants(fork: Fork): Draft[] {
  const { gas } = fork.rules;
  return (Object.keys(gas) as GasParameter[]).flatMap((name) => {
    const isSetBy = (changes: ChangeSet) => changes.gas?.[name] !== undefined;
    // A parameter that no EIP has introduced yet is not the fork's.
    if (gas[name] === 0 && !fork.changeSets().some(isSetBy)) return [];
    return STEPS.filter((step) => gas[name] + step >= (isDivisor(name) ? 1 : 0)).map((step) => ({
      rule: `gas.${name}`,
      step,
      isSetBy,
      fault: `takes ${gas[name] + step} for the gas parameter ${name}, not ${gas[name]}`,
      advice: `Write a test in which ${name} decides the gas used or a fee, in a run that does not burn all its gas.`,
      apply: (rules) => {
        const changed = { [name]: gas[name] + step };
        return { ...rules, ...switchesOf({ gas: changed }), gas: { ...rules.gas, ...changed } };
      },
    }));
  });
}

function limitMutants({ rules: { limits } }: Fork): Draft[] {
  const names = (Object.keys(limits) as Limit[]).filter((name) => limits[name] > 0 && limits[name] < Infinity);
  return names.flatMap((name) =>
    STEPS.map((step) => ({
      rule: `limit.${name}`,
      step,
      isSetBy: (changes) => changes.limits?.[name] !== undefined,
      fault: `takes ${limits[name] + step} for the limit ${name}, not ${limits[name]}`,
      advice: `Write tests on both sides of the boundary that ${name} sets: exactly at it, and one past it.`,
      apply: (rules) => ({ ...rules, limits: { ...rules.limits, [name]: limits[name] + step } }),
    })),
  );
}

function switchMutants({ rules }: Fork): Draft[] {
  const names = (Object.keys(rules) as (keyof Rules)[]).filter(
    (name): name is Switch => typeof rules[name] === "boolean",
  );
  // A rule cannot be turned on while its parameter has no value.
  const flippable = names.filter((name) => rules[name] || !SWITCH_PARAMETERS.has(name));
  return flippable.map((name) => ({
    rule: `switch.${name}`,
    isSetBy: (changes) => switchesOf(changes)[name] === true,
    fault: rules[name] ? `lacks the rule ${name}` : `applies the rule ${name}, which the fork does not have`,
    advice: `Write a test whose outcome differs with and without ${name}, and let it run on this fork.`,
    apply: (base) => ({ ...base, [name]: !base[name] }),
  }));
}

/** Of all that the fork's EIPs have put in one place, the one before the last: what the last has replaced. */
function replacedIn<Part>(fork: Fork, partsAtPlace: (changes: ChangeSet) => Part[]): Part | undefined {
  return fork.changeSets().flatMap(partsAtPlace).at(-2);
}

function opcodeMutants(fork: Fork): Draft[] {
  const { rules } = fork;
  return [...rules.opcodes.values()].flatMap((opcode) => {
    const { name, byte, gas } = opcode;
    const isSetBy = (changes: ChangeSet) => changes.opcodes.some((added) => added.name === name);
    const removal: Draft = {
      rule: `opcode.${name}`,
      isSetBy,
      fault: `treats ${name} as an invalid opcode`,
      advice: `Write a test that runs ${name} and goes on to succeed.`,
      apply: (base) => ({ ...base, opcodes: without(base.opcodes, byte) }),
    };
    if (!opcode.execute) return [removal];
    const replaced = replacedIn(fork, (changes) => changes.opcodes.filter((other) => other.byte === byte));
    const kept = replaced && {
      ...removal,
      fault: `runs ${name} as it was before it was replaced`,
      advice: `Write a test whose outcome differs between the old ${name} and the new.`,
      apply: (base: Rules) => ({ ...base, opcodes: new Map(base.opcodes).set(byte, replaced) }),
    };
    if (typeof gas !== "number") return [kept ?? removal];
    const repricings = STEPS.filter((step) => gas + step >= 0).map(
      (step): Draft => ({
        ...removal,
        step,
        fault: `charges ${gas + step} gas for ${name}, not ${gas}`,
        apply: (base) => ({ ...base, opcodes: new Map(base.opcodes).set(byte, { ...opcode, gas: gas + step }) }),
      }),
    );
    return [kept ?? removal, ...repricings];
  });
}

function repricedPrecompile(removal: Draft, address: Address, precompile: EipPrecompile, step: number): Draft {
  const repriced: EipPrecompile = {
    ...precompile,
    gas: (input, rules) => Math.max(0, precompile.gas(input, rules) + step),
  };
  return {
    ...removal,
    step,
    fault: `charges one gas ${step > 0 ? "more" : "less"} for the precompile ${address}`,
    apply: (base) => ({ ...base, precompiles: new Map(base.precompiles).set(address, repriced) }),
  };
}

function precompileMutants(fork: Fork): Draft[] {
  return [...fork.rules.precompiles].flatMap(([address, precompile]) => {
    const name = typeof precompile === "string" ? precompile : address;
    const removal: Draft = {
      rule: `precompile.${name}`,
      isSetBy: (changes) => changes.precompiles.some(([added]) => added === address),
      fault: `has no precompile ${name}`,
      advice: `Write a test that calls ${address} with valid input and stores the output.`,
      apply: (base) => ({ ...base, precompiles: without(base.precompiles, address) }),
    };
    const replaced = replacedIn(fork, (changes) => changes.precompiles.filter(([other]) => other === address))?.[1];
    const kept = replaced && {
      ...removal,
      fault: `runs the precompile ${name} as it was before it was replaced`,
      advice: `Write a test whose outcome differs between the old precompile at ${address} and the new.`,
      apply: (base: Rules) => ({ ...base, precompiles: new Map(base.precompiles).set(address, replaced) }),
    };
    return typeof precompile === "string"
      ? [removal]
      : [kept ?? removal, ...STEPS.map((step) => repricedPrecompile(removal, address, precompile, step))];
  });
}

function txTypeMutants({ rules }: Fork): Draft[] {
  return rules.txTypes.map((type) => ({
    rule: `txType.${type}`,
    isSetBy: (changes) => changes.txTypes?.includes(type) === true,
    fault: `rejects transactions of type ${type}`,
    advice: `Write a test with a valid transaction of type ${type}.`,
    apply: (base) => ({ ...base, txTypes: base.txTypes.filter((other) => other !== type) }),
  }));
}

function systemContractMutants({ rules }: Fork): Draft[] {
  const used = rules.systemContracts.filter(
    (contract) => contract.calledWith || contract.logsDeposits || contract.requestType !== undefined,
  );
  return used.map(({ address }) => ({
    rule: `systemContract.${address}`,
    isSetBy: (changes) => changes.systemContracts.some((added) => added.address === address),
    fault: `leaves the system contract ${address} out of block processing`,
    advice: `Write a blockchain test in which ${address} stores a value or yields a request.`,
    apply: (base) => ({ ...base, systemContracts: base.systemContracts.filter((other) => other.address !== address) }),
  }));
}

function checkMutants({ rules }: Fork): Draft[] {
  return [...rules.checks].map((exception) => ({
    rule: `check.${exception}`,
    isSetBy: (changes) => changes.checks?.includes(exception) === true,
    fault: `never rejects for ${exception}`,
    advice: `Write a ${exception.startsWith("Block") ? "block" : "state test with a transaction"} whose only fault is this one.`,
    apply: (base) => ({ ...base, checks: new Set([...base.checks].filter((other) => other !== exception)) }),
  }));
}

function rewardMutants({ rules }: Fork): Draft[] {
  const { reward } = rules.mining;
  return (rules.proofOfStake ? [] : STEPS).map((step) => ({
    rule: "mining.reward",
    step,
    isSetBy: (changes) => changes.mining?.reward !== undefined,
    fault: `pays one wei ${step > 0 ? "more" : "less"} for a block`,
    advice: "Write a blockchain test with a valid block.",
    apply: (base) => ({ ...base, mining: { ...base.mining, reward: reward + BigInt(step) } }),
  }));
}

function originOf(fork: Fork, { rule, isSetBy }: Draft): string {
  const own = fork.changeSets().findLast(isSetBy);
  // A switch that is still off belongs to the later EIP that turns it on.
  const later = rule.startsWith("switch.")
    ? allForks()
        .flatMap((other) => other.changeSets())
        .find(isSetBy)
    : undefined;
  return (own ?? later)?.name ?? "Frontier";
}

const KINDS = [
  gasMutants,
  limitMutants,
  switchMutants,
  opcodeMutants,
  precompileMutants,
  txTypeMutants,
  systemContractMutants,
  checkMutants,
  rewardMutants,
  hookMutants,
  txFunctionMutants,
  statusMutants,
];

/** Every mutant of a plain fork, always in the same order; with `eips`, only those of these EIPs. */
export function mutantsOf(fork: Fork, eips?: readonly number[]): Mutant[] {
  return KINDS.flatMap((kind) => kind(fork))
    .map((draft): Mutant => {
      const { rule, step, fault, advice, apply } = draft;
      const id = step === undefined ? rule : `${rule}${step > 0 ? "+1" : "-1"}`;
      return { id, rule, origin: originOf(fork, draft), fault, advice, apply };
    })
    .filter(({ origin }) => eips?.some((number) => origin === `EIP${number}`) ?? true);
}
