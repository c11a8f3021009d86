import { Op } from "evmfill";
import { callPrecompile, FAILS, join, named, resized, sizeOf, words } from "../../helpers/precompile-call.js";
import { eip2537, G1, G2, GROUP_ORDER, msmPrice } from "./spec.js";

const { stateTest } = eip2537.validFrom("EIP2537");

const SCALARS = {
  zero: 0n,
  one: 1n,
  below_order: GROUP_ORDER - 1n,
  order: GROUP_ORDER,
  above_order: GROUP_ORDER + 1n,
  highest: 2n ** 256n - 1n,
};

/** Each term is a multiple of the generator and a scalar. */
const SUMS: Record<string, (readonly [number, bigint])[]> = {
  infinity: [[0, 5n]],
  two_terms: [
    [2, 3n],
    [5, 7n],
  ],
  equal_terms: [
    [2, 3n],
    [2, 3n],
  ],
  cancelling_terms: [
    [2, 3n],
    [-3, 2n],
  ],
  idle_terms: [
    [0, 9n],
    [4, 1n],
    [5, 0n],
  ],
  many_terms: Array.from({ length: 17 }, (_, index) => [index + 1, GROUP_ORDER / BigInt(index + 2)]),
};

for (const group of [G1, G2]) {
  const {
    msm: { address },
    point,
    outsider,
    malformed,
  } = group;
  const name = `${group.name.toLowerCase()}_msm`;
  const termSize = sizeOf(point(0)) + 32;

  stateTest(`${name}_scalars`)
    .description("A scalar is any 256-bit number, and acts modulo the group's order.")
    .parametrize("scalar", named(SCALARS))
    .define(({ scalar, ...context }) =>
      callPrecompile(context, { address, input: join(point(3), words(scalar)), output: point(3n * scalar) }),
    );

  stateTest(`${name}_sums`)
    .description("The result is the sum of the products.")
    .parametrize("terms", named(SUMS))
    .define(({ terms, ...context }) => {
      const input = join(...terms.flatMap(([times, scalar]) => [point(times), words(scalar)]));
      const total = terms.reduce((sum, [times, scalar]) => sum + BigInt(times) * scalar, 0n);
      return callPrecompile(context, { address, input, output: point(total), gas: msmPrice(group, terms.length) });
    });

  stateTest(`${name}_invalid_point`)
    .description("Each point must be well formed and in the subgroup, even if it is multiplied by zero.")
    .parametrize("bad", named({ ...malformed, outside_subgroup: outsider(1n) }))
    .define(({ bad, ...context }) =>
      callPrecompile(context, { address, input: join(point(1), words(1), bad, words(0)), output: FAILS }),
    );

  stateTest(`${name}_invalid_size`)
    .description("The input must be a whole number of terms, and at least one.")
    .parametrize("size", [0, termSize - 1, termSize + 1])
    .define(({ size, ...context }) => callPrecompile(context, { address, input: resized("0x", size), output: FAILS }));

  // Four counts of the dearest terms fit under the cap on a transaction's gas, with two calls for each.
  stateTest(`${name}_discounts`)
    .description("For every entry of the discount table, and past its end, the price is exact: one gas less fails.")
    .parametrize(
      "from",
      Array.from({ length: 33 }, (_, index) => 4 * index + 1),
    )
    .define(({ pre, from }) => {
      const counts = [from, from + 1, from + 2, from + 3];
      const code = counts.map((count) => {
        const succeeds = (gas: number) => Op.STATICCALL({ gas, address, argsSize: count * termSize });
        return Op.SSTORE(count, Op.SUB(succeeds(msmPrice(group, count)), succeeds(msmPrice(group, count) - 1)));
      });
      const caller = pre.deployContract({ code });
      const storage = Object.fromEntries(counts.map((count) => [count, 1]));
      return { tx: { sender: pre.fundEoa(), to: caller }, post: { [caller]: { storage } } };
    });
}
