import { type Fork, type Hex, testGroup } from "evmfill";
import { join, numbers, type PricedCall, repeat, sizeOf, words } from "../../helpers/precompile-call.js";

export const eip198 = testGroup().referenceSpec(198, "5c8f066acb210c704ef80c1033a941aa5374aac5");

export const MODEXP = numbers(20, 5);

export function modexpInput(base: Hex, exponent: Hex, modulus: Hex): Hex {
  return join(words(sizeOf(base), sizeOf(exponent), sizeOf(modulus)), base, exponent, modulus);
}

/** A call whose price is set by the sizes and the exponent. It raises one, so its result is one. */
export function powerOfOne(baseSize: number, exponent: Hex, modulusSize: number, gas: number): PricedCall {
  const input = modexpInput(numbers(baseSize, 1), exponent, repeat("0xff", modulusSize));
  return { address: MODEXP, input, output: numbers(modulusSize, 1), gas };
}

/** The sizes and exponents of the "nagydani" vectors, whose prices EIP-2565 and EIP-7883 list in this order. */
export function nagydaniCalls(prices: readonly (readonly [square: number, cube: number, f4: number])[]) {
  return Object.fromEntries(
    prices.flatMap(([square, cube, f4], index) => {
      const size = 64 * 2 ** index;
      return [
        [`nagydani_${index + 1}_square`, powerOfOne(size, "0x02", size, square)],
        [`nagydani_${index + 1}_cube`, powerOfOne(size, "0x03", size, cube)],
        [`nagydani_${index + 1}_pow_65537`, powerOfOne(size, "0x010001", size, f4)],
      ];
    }),
  );
}

const PRIME = 2n ** 256n - 2n ** 32n - 977n;

/** EIP-198's first example, an instance of Fermat's little theorem. It takes 255 iterations on 32 bytes. */
export function fermatCall(fork: Fork): PricedCall {
  const gas = fork.isEipEnabled("EIP7883") ? 4_080 : fork.isEipEnabled("EIP2565") ? 1_360 : 13_056;
  return { address: MODEXP, input: modexpInput("0x03", words(PRIME - 1n), words(PRIME)), output: words(1), gas };
}
