import { testGroup } from "evmfill";
import { join, sizeOf, words } from "../../helpers/precompile-call.js";
import { elements, G1, G2, PAIRING, pair } from "../../prague/eip2537_bls12_381/spec.js";
import { oddNumber } from "../workloads.js";
import { calling, counting, summing, walking } from "./calling.js";

const { benchmarkTest } = testGroup().validFrom("EIP2537");

const curveOf = ({ add, msm, point }: typeof G1) => ({
  add: add.address,
  mul: msm.address,
  pointSize: sizeOf(point(0)),
});

for (const group of [G1, G2]) {
  const name = group.name.toLowerCase();
  const curve = curveOf(group);

  benchmarkTest(`${name}_add`)
    .description("Adds distinct points, which takes an inversion each time.")
    .define((context) => calling(context, curve.add, join(group.point(2), group.point(3)), summing(curve)));

  benchmarkTest(`${name}_msm`)
    .description("Full-width scalars. The most terms are about as many as a million gas pays for.")
    .parametrize("termCount", [1, 8, group === G1 ? 128 : 64])
    .define(({ termCount, ...context }) => {
      const terms = Array.from({ length: termCount }, (_, index) =>
        join(group.point(index + 2), words(oddNumber(256, `${index}`))),
      );
      return calling(context, curve.mul, join(...terms), counting(curve.pointSize + 32));
    });

  benchmarkTest(`${name}_map`)
    .description("Maps full-width field elements.")
    .define((context) => {
      const input = elements(oddNumber(380), ...(group === G2 ? [oddNumber(380, "imaginary")] : []));
      return calling(context, group.map.address, input, counting(64));
    });
}

benchmarkTest("pairing")
  .description("With few pairs the final exponentiation counts most, and with many the Miller loops.")
  .parametrize("pairCount", [1, 2, 16])
  .define(({ pairCount, ...context }) => {
    const pairs = Array.from({ length: pairCount }, (_, index) => pair(index + 2, index + 3));
    return calling(context, PAIRING, join(...pairs), walking(curveOf(G1)));
  });
