/**
 * EIP-2537: operations on the curve BLS12-381.
 * https://eips.ethereum.org/EIPS/eip-2537
 */
import type { Precompile } from "../../forks/index.js";
import { G1_DISCOUNTS, G2_DISCOUNTS } from "./bls12-discounts.js";
import type { Pair, Term } from "./curves/curve.js";
import { fastBls12 as curve } from "./curves/fast-bls12.js";
import { booleanWord, chunks, pooledBytes } from "./encoding.js";

/** A field element takes 48 bytes, after 16 that must be zero. */
const PADDING = 16;
const ELEMENT = 48;
const PADDED = PADDING + ELEMENT;
const POINT_SIZE = { g1: 2 * PADDED, g2: 4 * PADDED };
const SCALAR_SIZE = 32;
const PAIR_SIZE = POINT_SIZE.g1 + POINT_SIZE.g2;
const DISCOUNT_SCALE = 1000;

type GroupName = keyof typeof POINT_SIZE;

function unpad(padded: Uint8Array): Uint8Array | undefined {
  const elements = pooledBytes((padded.length / PADDED) * ELEMENT);
  for (let from = 0, to = 0; from < padded.length; to += ELEMENT) {
    for (const end = from + PADDING; from < end; from++) if (padded[from] !== 0) return undefined;
    elements.set(padded.subarray(from, from + ELEMENT), to);
    from += ELEMENT;
  }
  return elements;
}

function pad(elements: Uint8Array | undefined): Uint8Array | undefined {
  if (!elements) return undefined;
  const padded = pooledBytes((elements.length / ELEMENT) * PADDED);
  for (const [index, element] of chunks(elements, ELEMENT).entries()) padded.set(element, index * PADDED + PADDING);
  return padded;
}

function add(group: GroupName, input: Uint8Array): Uint8Array | undefined {
  const points = input.length === 2 * POINT_SIZE[group] ? unpad(input) : undefined;
  return points && pad(curve()[group].add(points.subarray(0, points.length / 2), points.subarray(points.length / 2)));
}

function msm(group: GroupName, input: Uint8Array): Uint8Array | undefined {
  const pointSize = POINT_SIZE[group];
  if (input.length === 0 || input.length % (pointSize + SCALAR_SIZE) !== 0) return undefined;
  const terms: Term[] = [];
  for (const term of chunks(input, pointSize + SCALAR_SIZE)) {
    const point = unpad(term.subarray(0, pointSize));
    if (!point) return undefined;
    terms.push({ point, scalar: term.subarray(pointSize) });
  }
  return pad(curve()[group].combine(terms));
}

function msmGas(group: GroupName, input: Uint8Array, mulGas: number, discounts: readonly number[]): number {
  const count = Math.floor(input.length / (POINT_SIZE[group] + SCALAR_SIZE));
  const discount = discounts[Math.min(count, discounts.length) - 1] ?? 0;
  return Math.floor((count * mulGas * discount) / DISCOUNT_SCALE);
}

export const bls12G1Add: Precompile = {
  gas: (_input, { gas }) => gas.bls12G1Add,
  run: (input) => add("g1", input),
};

export const bls12G2Add: Precompile = {
  gas: (_input, { gas }) => gas.bls12G2Add,
  run: (input) => add("g2", input),
};

export const bls12G1Msm: Precompile = {
  gas: (input, { gas }) => msmGas("g1", input, gas.bls12G1Mul, G1_DISCOUNTS),
  run: (input) => msm("g1", input),
};

export const bls12G2Msm: Precompile = {
  gas: (input, { gas }) => msmGas("g2", input, gas.bls12G2Mul, G2_DISCOUNTS),
  run: (input) => msm("g2", input),
};

export const bls12Pairing: Precompile = {
  gas: (input, { gas }) => gas.bls12Pairing + gas.bls12PairingPair * Math.floor(input.length / PAIR_SIZE),
  run(input) {
    if (input.length === 0 || input.length % PAIR_SIZE !== 0) return undefined;
    const points = unpad(input);
    if (!points) return undefined;
    const pairs = chunks(points, 6 * ELEMENT).map(
      (pair): Pair => ({ g1: pair.subarray(0, 2 * ELEMENT), g2: pair.subarray(2 * ELEMENT) }),
    );
    const holds = curve().pairingCheck(pairs);
    return holds === undefined ? undefined : booleanWord(holds);
  },
};

export const bls12MapG1: Precompile = {
  gas: (_input, { gas }) => gas.bls12MapG1,
  run(input) {
    const element = input.length === PADDED ? unpad(input) : undefined;
    return element && pad(curve().mapToG1(element));
  },
};

export const bls12MapG2: Precompile = {
  gas: (_input, { gas }) => gas.bls12MapG2,
  run(input) {
    const element = input.length === 2 * PADDED ? unpad(input) : undefined;
    return element && pad(curve().mapToG2(element));
  },
};
