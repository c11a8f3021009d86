import { bls12_381 } from "@noble/curves/bls12-381.js";
import type { Hex } from "evmfill";
import type { G1 as G1Point, G2 as G2Point } from "../../helpers/curve-points.js";
import { callPrecompile, FAILS, named, resized } from "../../helpers/precompile-call.js";
import { G1_VECTORS, G2_VECTORS } from "./map_vectors.js";
import { eip2537, elements, G1, G2, FIELD_MODULUS as P } from "./spec.js";

const { stateTest } = eip2537.validFrom("EIP2537");

// noble's maps take and give what RFC 9380 says, which is not what it declares.
const mapToG1 = bls12_381.G1.mapToCurve as unknown as (element: bigint) => G1Point;
const mapToG2 = bls12_381.G2.mapToCurve as unknown as (element: bigint[]) => G2Point;
const { Fp } = bls12_381.fields;

stateTest("g1_vectors")
  .description("The EIP's test vectors for the map to G1.")
  .parametrize("vector", named(G1_VECTORS))
  .define((context) => callPrecompile(context, { ...G1.map, ...context.vector }));

stateTest("g2_vectors")
  .description("The EIP's test vectors for the map to G2.")
  .parametrize("vector", named(G2_VECTORS))
  .define((context) => callPrecompile(context, { ...G2.map, ...context.vector }));

stateTest("g1_edges")
  .description("The ends of the field, and the elements for which the map's denominator, 121u⁴ + 11u², is zero.")
  .parametrize("element", named({ zero: 0n, one: 1n, highest: P - 1n, exceptional: Fp.sqrt(Fp.inv(P - 11n)) }))
  .define(({ element, ...context }) => {
    const { x, y } = mapToG1(element).toAffine();
    return callPrecompile(context, { ...G1.map, input: elements(element), output: elements(x, y) });
  });

stateTest("g2_edges")
  .description("The ends of the field. Where the real part is zero, the imaginary part gives the sign.")
  .parametrize(
    "element",
    named({ zero: [0n, 0n], one: [1n, 0n], i: [0n, 1n], two_i: [0n, 2n], highest: [P - 1n, P - 1n] }),
  )
  .define(({ element, ...context }) => {
    const { x, y } = mapToG2(element).toAffine();
    return callPrecompile(context, {
      ...G2.map,
      input: elements(...element),
      output: elements(x.c0, x.c1, y.c0, y.c1),
    });
  });

stateTest("g1_invalid")
  .description("The input must be exactly one reduced element, with zero padding.")
  .parametrize(
    "input",
    named<Hex>({
      modulus: elements(P),
      padding: elements(2n ** 384n),
      empty: "0x",
      one_byte_short: resized("0x", 63),
      one_byte_long: resized("0x", 65),
    }),
  )
  .define(({ input, ...context }) => callPrecompile(context, { address: G1.map.address, input, output: FAILS }));

stateTest("g2_invalid")
  .description("The input must be exactly two reduced elements, with zero padding.")
  .parametrize(
    "input",
    named<Hex>({
      real_modulus: elements(P, 0n),
      imaginary_modulus: elements(0n, P),
      real_padding: elements(2n ** 511n, 0n),
      imaginary_padding: elements(0n, 2n ** 384n),
      empty: "0x",
      one_element: elements(1n),
      one_byte_short: resized("0x", 127),
      one_byte_long: resized("0x", 129),
    }),
  )
  .define(({ input, ...context }) => callPrecompile(context, { address: G2.map.address, input, output: FAILS }));
