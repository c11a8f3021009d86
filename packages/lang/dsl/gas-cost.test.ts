import fc from "fast-check";
import { it } from "vitest";
import { getFork } from "../../forks/index.js";
import { Op } from "./op.js";

it("is exact for sizes that a number cannot hold, when it can hold the cost", () => {
  const words = (bytes: bigint) => (bytes + 31n) / 32n;
  const memory = (bytes: bigint) => 3n * words(bytes) + words(bytes) ** 2n / 512n;
  const property = fc.property(fc.bigInt(0n, 2n ** 55n), fc.bigInt(0n, 2n ** 50n), (dataSize, oldMemorySize) => {
    const newMemorySize = oldMemorySize + 33n;
    const code = Op.MCOPY({ destOffset: 1, offset: 1, size: 1, dataSize, oldMemorySize, newMemorySize });
    const expected = 4n * 3n + 3n * words(dataSize) + memory(newMemorySize) - memory(oldMemorySize);
    return BigInt(code.gasCost(getFork("Prague"))) === expected;
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
