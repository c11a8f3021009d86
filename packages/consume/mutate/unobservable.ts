/** Why no fixture can kill a mutant. These mutants are run like the rest, so a wrong claim here shows as a kill. */
import { emptyHeaderFields, type Fork, type Rules, transitionForks } from "../../forks/index.js";
import type { Mutant } from "./mutant.js";

/** The deepest that calls can go on `gas`, when each keeps back its share and pays for a warm call. */
function reachableDepth({ gas }: Rules, startingGas: number): number {
  let depth = 0;
  for (let left = startingGas; left > 0; depth++) left = (left - gas.warmAccess) * (1 - 1 / gas.callRetentionDivisor);
  return depth;
}

function isCallDepthOutOfReach(rules: Rules): boolean {
  const { txGas, systemCallGas, callDepth } = rules.limits;
  return txGas < Infinity && reachableDepth(rules, Math.max(txGas, systemCallGas)) < callDepth - 1;
}

/** A block lists at least the contracts that give it requests, since it is invalid without one of them. */
function isLeastGasLimitTooLow({ limits, systemContracts }: Rules): boolean {
  const alwaysListed = systemContracts.filter(({ requestType }) => requestType !== undefined).length;
  return alwaysListed * limits.gasPerAccessListItem > limits.minGasLimit;
}

function startsFeeMarket(fork: Fork): boolean {
  return transitionForks().some(
    (transition) => transition.transitionsTo() === fork && !transition.transitionsFrom().headerBaseFeeRequired(),
  );
}

const REASONS: readonly (readonly [rule: RegExp, applies: (rules: Rules, fork: Fork) => boolean, reason: string])[] = [
  [
    /^limit\.ommer|UNCLE_|TOO_MANY_UNCLES/,
    (rules) => rules.proofOfStake,
    "Under proof of stake any ommer makes a block invalid.",
  ],
  [
    /INVALID_DIFFICULTY$/,
    (rules) => rules.proofOfStake,
    "Under proof of stake the check that the difficulty is zero takes its place.",
  ],
  [
    /INVALID_LOG_BLOOM$/,
    (rules) => emptyHeaderFields(rules).bloom === "0x",
    "A bloom of no bytes has one value, and a header with any other cannot be decoded.",
  ],
  [/^gas\.initialBaseFee$/, (_, fork) => !startsFeeMarket(fork), "Only the block that starts the fee market reads it."],
  [/^limit\.callDepth$/, isCallDepthOutOfReach, "The cap on a transaction's gas runs out before calls are this deep."],
  [
    /^limit\.minGasLimit$/,
    isLeastGasLimitTooLow,
    "A block with so little gas cannot hold the access list of its own system calls.",
  ],
  [
    /^switch\.separateStateGas$/,
    (rules) => rules.gas.stateByte === 0 && rules.limits.txGas === Infinity,
    "With no price for state and no cap on gas, two budgets behave as one.",
  ],
  [
    /^switch\.runtimeTransactionGas$/,
    (rules) => !rules.delegation && !rules.calldataFloor,
    "It changes only the prices of delegations and the calldata floor, and this fork has neither.",
  ],
  [
    /^switch\.storageCollides$/,
    () => true,
    "Only a forged account with storage but no code or nonce shows it, and clients disagree on that case (EIP-7610 was declined), so no fixture can demand either outcome of them all.",
  ],
];

export function unobservableReason(fork: Fork, mutant: Mutant): string | undefined {
  return REASONS.find(([rule, applies]) => rule.test(mutant.rule) && applies(fork.rules, fork))?.[2];
}
