/** The header values that follow from a block's parent. `rules` are those of the new block. */

import { InputError } from "../support/index.js";
import { EMPTY_LIST_HASH, type Header } from "../types/index.js";
import type { Rules } from "./rules.js";
import type { ForkParameters } from "./scopes.js";

const max = (a: bigint, b: bigint) => (a > b ? a : b);

export function nextBaseFee(
  { gas }: ForkParameters,
  parent: Pick<Header, "baseFeePerGas" | "gasLimit" | "gasUsed">,
): bigint {
  const baseFee = parent.baseFeePerGas;
  if (baseFee === undefined) return BigInt(gas.initialBaseFee);
  const target = parent.gasLimit / BigInt(gas.elasticityMultiplier);
  if (parent.gasUsed === target || target === 0n) return baseFee;
  // Division rounds toward zero, so one expression serves a rise and a fall.
  const change = (baseFee * (parent.gasUsed - target)) / target / BigInt(gas.baseFeeChangeDenominator);
  return baseFee + (parent.gasUsed > target ? max(change, 1n) : change);
}

/** e^1000 is far past any balance, and the series needs more terms the larger the exponent is. */
const MAX_BLOB_FEE_EXPONENT = 1000n;

export function blobBaseFee({ gas, blobFeeMarket }: ForkParameters, excessBlobGas: bigint): bigint {
  if (!blobFeeMarket) return 0n;
  const fraction = BigInt(gas.blobBaseFeeUpdateFraction);
  if (excessBlobGas / fraction > MAX_BLOB_FEE_EXPONENT) {
    throw new InputError(
      `excessBlobGas: ${excessBlobGas} is past the limit of ${MAX_BLOB_FEE_EXPONENT} update fractions`,
    );
  }
  let sum = 0n;
  for (let i = 1n, term = BigInt(gas.minBlobBaseFee) * fraction; term > 0n; i++) {
    sum += term;
    term = (term * excessBlobGas) / (fraction * i);
  }
  return sum / fraction;
}

export function nextExcessBlobGas(
  rules: ForkParameters,
  parent: Pick<Header, "excessBlobGas" | "blobGasUsed" | "baseFeePerGas">,
): bigint {
  const { excessBlobGas = 0n, blobGasUsed = 0n, baseFeePerGas = 0n } = parent;
  const { targetBlobs, maxBlobs } = rules.limits;
  const gasPerBlob = BigInt(rules.gas.blobGasPerBlob);
  const aboveTarget = excessBlobGas + blobGasUsed - BigInt(targetBlobs) * gasPerBlob;
  if (aboveTarget < 0n) return 0n;
  const reservePrice = BigInt(rules.gas.blobBaseCost) * baseFeePerGas;
  // No fee is below zero, so that comparison needs no series.
  if (reservePrice > 0n && reservePrice > gasPerBlob * blobBaseFee(rules, excessBlobGas)) {
    return excessBlobGas + (blobGasUsed * BigInt(maxBlobs - targetBlobs)) / BigInt(maxBlobs);
  }
  return aboveTarget;
}

export const MIN_DIFFICULTY = 131_072n;
/** Past this the bomb alone is wider than a header's difficulty. */
const MAX_BOMB_PERIODS = 257n;

/** By how many 2,048ths the difficulty changes, `elapsed` seconds after the parent. */
export function difficultySteps({ mining }: Rules, elapsed: bigint, parentHasOmmers = false): bigint {
  return {
    frontier: elapsed < 13n ? 1n : -1n,
    homestead: max(1n - elapsed / 10n, -99n),
    ommerAware: max((parentHasOmmers ? 2n : 1n) - elapsed / 9n, -99n),
  }[mining.difficultyFormula];
}

export function nextDifficulty(
  rules: Rules,
  parent: Pick<Header, "difficulty" | "timestamp" | "uncleHash">,
  block: Pick<Header, "number" | "timestamp">,
): bigint {
  if (rules.proofOfStake) return 0n;
  const steps = difficultySteps(rules, block.timestamp - parent.timestamp, parent.uncleHash !== EMPTY_LIST_HASH);
  const periods = max(block.number - rules.mining.bombDelay, 0n) / 100_000n;
  if (periods > MAX_BOMB_PERIODS) throw new InputError(`block number ${block.number} is too high for proof of work`);
  const bomb = periods > 1n ? 2n ** (periods - 2n) : 0n;
  return max(parent.difficulty + (parent.difficulty / 2048n) * steps, MIN_DIFFICULTY) + bomb;
}
