/** Each gas formula that works on numbers, against the same formula on bigints, up to the VM's limits. */
import fc from "fast-check";
import { expect, it } from "vitest";
import { getFork, memoryGas } from "../forks/index.js";
import { bigIntToBytes, concatBytes } from "../types/index.js";
import { GasBudget } from "./evm/gas-budget.js";
import { OUT_OF_GAS } from "./evm/halt.js";
import { G1_DISCOUNTS, G2_DISCOUNTS } from "./precompiles/bls12-discounts.js";
import { PRECOMPILES } from "./precompiles/index.js";

const SEEDED = { seed: 1, numRuns: 2000 };
const MAX_STEP = 2n ** 52n;
const { rules } = getFork("Prague");
const max = (a: bigint, b: bigint) => (a > b ? a : b);

/** Every magnitude is as likely as any other. */
const upToBits = (bits: number) =>
  fc
    .tuple(fc.noBias(fc.bigInt(0n, 2n ** BigInt(bits) - 1n)), fc.noBias(fc.integer({ min: 0, max: bits })))
    .map(([value, shift]) => value >> BigInt(shift));

const modexpInput = (...sizes: bigint[]) => concatBytes(sizes.map((size) => bigIntToBytes(size, 32)));
const squaredWords = (size: bigint) => ((size + 7n) / 8n) ** 2n;
const iterations = (exponent: bigint, perByte: bigint) => max(perByte * (exponent - 32n), 1n);

it.each<[string, (size: bigint, exponent: bigint) => bigint]>([
  [
    "Byzantium",
    (x, exponent) => {
      const cost = x <= 64n ? x * x : x <= 1024n ? (x * x) / 4n + 96n * x - 3072n : (x * x) / 16n + 480n * x - 199_680n;
      return (cost * iterations(exponent, 8n)) / 20n;
    },
  ],
  ["Berlin", (size, exponent) => max((squaredWords(size) * iterations(exponent, 8n)) / 3n, 200n)],
  ["Osaka", (size, exponent) => max((size > 32n ? 2n * squaredWords(size) : 16n) * iterations(exponent, 16n), 500n)],
])("prices MODEXP on %s", (fork, price) => {
  const property = fc.property(upToBits(32), upToBits(56), upToBits(32), (base, exponent, modulus) => {
    const gas = PRECOMPILES.modexp.gas(modexpInput(base, exponent, modulus), getFork(fork).rules);
    return gas === Number(price(max(base, modulus), exponent));
  });
  fc.assert(property, SEEDED);
});

it("prices MODEXP as geth does where the product passes 2^53 and the price does not", () => {
  const input = concatBytes([modexpInput(800_040n, 140_000n, 1n), new Uint8Array(800_040), bigIntToBytes(2n, 32)]);
  expect(PRECOMPILES.modexp.gas(input, rules)).toBe(3_732_856_590_997_875);
});

it("prices the other precompiles for any input that fits in memory", () => {
  const msm = (count: bigint, price: bigint, discounts: readonly number[]) =>
    count === 0n ? 0n : (count * price * BigInt(discounts[Math.min(Number(count), 128) - 1] as number)) / 1000n;
  const property = fc.property(upToBits(31), (size) => {
    const words = (size + 31n) / 32n;
    const expected = {
      sha256: 60n + 12n * words,
      ripemd160: 600n + 120n * words,
      identity: 15n + 3n * words,
      bn254Pairing: 45_000n + 34_000n * (size / 192n),
      bls12Pairing: 37_700n + 32_600n * (size / 384n),
      bls12G1Msm: msm(size / 160n, 12_000n, G1_DISCOUNTS),
      bls12G2Msm: msm(size / 288n, 22_500n, G2_DISCOUNTS),
    };
    // These prices read only the length.
    const input = { length: Number(size) } as Uint8Array;
    return Object.entries(expected).every(
      ([name, gas]) => BigInt(PRECOMPILES[name as keyof typeof expected].gas(input, rules)) === gas,
    );
  });
  fc.assert(property, SEEDED);
});

it("prices memory, and its growth from any size", () => {
  const total = (words: bigint) => 3n * words + (words * words) / 512n;
  const growth = getFork("Prague").memoryExpansionGasCalculator();
  const property = fc.property(upToBits(30), upToBits(48), upToBits(8), (words, from, more) => {
    const grown = growth({ previousBytes: 32n * from, newBytes: 32n * (from + more) });
    return (
      BigInt(memoryGas(rules, Number(words))) === total(words) && BigInt(grown) === total(from + more) - total(from)
    );
  });
  fc.assert(property, SEEDED);
});

function budgetOf(gas: bigint): GasBudget {
  const budget = new GasBudget();
  budget.setGasLeft(gas);
  return budget;
}

it("charges, forwards and takes back gas of any limit", () => {
  const cost = fc.oneof(upToBits(52), fc.constant(MAX_STEP));
  const step = fc.tuple(cost, fc.option(upToBits(64), { nil: undefined }));
  const property = fc.property(upToBits(64), fc.array(step), (limit, steps) => {
    const budget = budgetOf(limit);
    let left = limit;
    for (const [cost, requested] of steps) {
      if (cost > left) {
        expect(thrownBy(() => budget.charge(Number(cost)))).toBe(OUT_OF_GAS);
        continue;
      }
      budget.charge(Number(cost));
      left -= cost;
      const child = new GasBudget();
      budget.forward(child, requested, 64);
      const most = left - left / 64n;
      const given = requested !== undefined && requested < most ? requested : most;
      expect([child.gasLeft(), budget.gasLeft()]).toEqual([given, left - given]);
      budget.absorb(child);
    }
    expect(budget.gasLeft()).toBe(left);
  });
  fc.assert(property, { ...SEEDED, numRuns: 500 });
});

function thrownBy(action: () => void): unknown {
  try {
    return action();
  } catch (thrown) {
    return thrown;
  }
}

it("draws on the gas above 2^52 for a step within the limit", () => {
  const budget = budgetOf(2n ** 60n + 1n);
  for (const cost of [2 ** 52, 5]) budget.charge(cost);
  expect(budget.gasLeft()).toBe(2n ** 60n - MAX_STEP - 4n);
});

it("fails, and does not run out of gas, on a step past the limit that can just be paid for", () => {
  const property = fc.property(upToBits(63), (above) => {
    const cost = MAX_STEP + 1n + above;
    return String(thrownBy(() => budgetOf(cost).charge(Number(cost)))).includes("past the limit of 2^52");
  });
  fc.assert(property, { ...SEEDED, numRuns: 300 });
  expect(() => new GasBudget().fillReservoir(2n ** 60n, 2 ** 24)).toThrow("past the limit of 2^52");
});
