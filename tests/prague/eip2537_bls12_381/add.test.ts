import { callPrecompile, FAILS, join, named, resized, sizeOf } from "../../helpers/precompile-call.js";
import { eip2537, G1, G2 } from "./spec.js";

const { stateTest } = eip2537.validFrom("EIP2537");

for (const { name, add, point, outsider, malformed, unreducedInfinities } of [G1, G2]) {
  stateTest(`${name.toLowerCase()}_add`)
    .description("Addition follows the group law, in each of its special cases.")
    .parametrize(
      ["a", "b"],
      [
        [3, 3],
        [3, -3],
        [3, -5],
        [0, 3],
        [3, 0],
        [0, 0],
      ],
    )
    .define(({ a, b, ...context }) =>
      callPrecompile(context, { ...add, input: join(point(a), point(b)), output: point(a + b) }),
    );

  stateTest(`${name.toLowerCase()}_add_outside_subgroup`)
    .description("Addition does not check the subgroup.")
    .parametrize(
      ["times", "plus"],
      [
        [1n, 0],
        [2n, 0],
        [0n, 1],
        [0n, 0],
      ],
    )
    .define(({ times, plus, ...context }) => {
      const input = join(outsider(1n), outsider(times, plus));
      return callPrecompile(context, { ...add, input, output: outsider(1n + times, plus) });
    });

  stateTest(`${name.toLowerCase()}_add_malformed`)
    .description("Each point must be on the curve, with reduced coordinates and zero padding.")
    .parametrize("bad", named(malformed))
    .parametrize("position", ["first", "second"])
    .define(({ bad, position, ...context }) => {
      const input = position === "first" ? join(bad, point(0)) : join(point(1), bad);
      return callPrecompile(context, { address: add.address, input, output: FAILS });
    });

  stateTest(`${name.toLowerCase()}_add_unreduced_infinity`)
    .description("A coordinate that is out of range is not taken for zero.")
    .parametrize("bad", unreducedInfinities, { ids: unreducedInfinities.map((_, index) => `part_${index + 1}`) })
    .define(({ bad, ...context }) =>
      callPrecompile(context, { address: add.address, input: join(bad, point(1)), output: FAILS }),
    );

  const size = 2 * sizeOf(point(0));
  stateTest(`${name.toLowerCase()}_add_invalid_size`)
    .description("The input is neither padded nor cut.")
    .parametrize("size", [0, size / 2, size - 1, size + 1])
    .define((context) =>
      callPrecompile(context, { address: add.address, input: resized("0x", context.size), output: FAILS }),
    );
}
