import { describe, expect, it } from "vitest";
import { EMPTY_LIST_HASH } from "../types/index.js";
import { defineEip } from "./eip.js";
import { nextDifficulty } from "./next-block.js";
import { allForks, defineFork, getFork } from "./registry.js";

describe("forks", () => {
  it("are found by name or alias, and an unknown one lists the rest", () => {
    expect(getFork("Merge")).toBe(getFork("Paris"));
    expect(getFork("EIP150").blockchainTestNetworkName()).toBe("EIP150");
    expect(() => getFork("Pargue")).toThrow(/Did you mean "Prague"\? Known forks: Frontier, .*Amsterdam/);
  });

  it("compare by descent, so side branches are unordered", () => {
    const [prague, amsterdam] = [getFork("Prague"), getFork("Amsterdam")];
    expect([prague.gt("Cancun"), prague.gte("Prague"), prague.gt("Prague"), prague.lt("Osaka")]).toEqual([
      true,
      true,
      false,
      true,
    ]);
    expect([amsterdam.gte("BPO2"), amsterdam.gte("BPO3"), amsterdam.lte("BPO3")]).toEqual([true, false, false]);
    expect([prague.isDeployed(), amsterdam.isDeployed()]).toEqual([true, false]);
  });

  it("all fold, with their prerequisites met", () => {
    expect(allForks().map((fork) => fork.validOpcodes().length)).toEqual(
      expect.arrayContaining([129, 130, 134, 139, 141, 142, 143, 148, 149, 153]),
    );
  });

  it("answer for the block given, in a transition", () => {
    const london = getFork("BerlinToLondonAt5");
    expect([4, 5].map((blockNumber) => london.headerBaseFeeRequired({ blockNumber }))).toEqual([false, true]);
    const prague = getFork("CancunToPragueAtTime15k");
    expect([14_999, 15_000].map((timestamp) => prague.forkAt({ timestamp }).name())).toEqual(["Cancun", "Prague"]);
    expect([prague.txTypes(), prague.maxBlobsPerBlock({ timestamp: 15_000 })]).toEqual([[0, 1, 2, 3], 9]);
  });
});

describe("calculators", () => {
  const prague = getFork("Prague");

  it("give the intrinsic cost or the floor, whichever is more", () => {
    const calldata = "0x00ff";
    expect(getFork("Byzantium").transactionIntrinsicCostCalculator()({ calldata, contractCreation: true })).toBe(
      53_072,
    );
    expect(prague.transactionIntrinsicCostCalculator()({ calldata })).toBe(21_050);
    expect(prague.transactionIntrinsicCostCalculator()({ calldata, returnCostDeductedPriorExecution: true })).toBe(
      21_020,
    );
    expect(
      prague.transactionIntrinsicCostCalculator()({ accessList: [{ storageKeys: [1] }], authorizationCount: 1 }),
    ).toBe(50_300);
    expect(getFork("Cancun").transactionDataFloorCostCalculator()({ calldata })).toBe(0);
  });

  it("price memory, the base fee and blobs", () => {
    expect(prague.memoryExpansionGasCalculator()({ newBytes: 1024, previousBytes: 1 })).toBe(95);
    const baseFee = (parentGasUsed: number) =>
      prague.baseFeePerGasCalculator()({ parentBaseFeePerGas: 800, parentGasLimit: 200, parentGasUsed });
    expect([0, 100, 200].map(baseFee)).toEqual([700n, 800n, 900n]);
    expect(prague.blobGasPriceCalculator()({ excessBlobGas: 10 * 5_007_716 })).toBe(22_026n);
    const parent = { parentBlobGasUsed: 9 * 2 ** 17, parentExcessBlobGas: 0, parentBaseFeePerGas: 1 };
    expect(prague.excessBlobGasCalculator()(parent)).toBe(3n * 2n ** 17n);
    expect(() => getFork("Berlin").baseFeePerGasCalculator()).toThrow("Berlin has no baseFeePerGas");
  });

  it.each([
    ["Frontier", 2_049_000n],
    ["Homestead", 2_048_000n],
    ["Byzantium", 2_048_000n],
  ])("adjust the difficulty after twelve seconds as %s does", (name, expected) => {
    const parent = { difficulty: 2_048_000n, timestamp: 0n, uncleHash: EMPTY_LIST_HASH };
    expect(nextDifficulty(getFork(name).rules, parent, { number: 1n, timestamp: 12n })).toBe(expected);
  });
});

describe("single EIPs and users' own", () => {
  const opcode = { name: "DOUBLE", byte: 0x0c, pops: 1, pushes: 1, gas: 3, execute: () => [0n] };

  it("extend a fork", () => {
    const fork = getFork("Osaka+EIP7928");
    expect([fork.headerBlockAccessListHashRequired(), fork.headerSlotNumberRequired(), fork.gt("Osaka")]).toEqual([
      true,
      false,
      true,
    ]);
    const own = defineFork("Own", {
      parent: "Prague",
      eips: [defineEip(9001, { opcodes: [opcode], gas: { coldSload: 5 } }), "EIP7939"],
    });
    expect([own.gasCosts().coldSload, own.validOpcodes()]).toEqual([5, expect.arrayContaining(["DOUBLE", "CLZ"])]);
    expect(getFork("PragueToOwnAtTime15k").transitionsTo()).toBe(own);
  });

  it.each([
    [() => getFork("Osaka+EIP7981"), "EIP7981 requires EIP7976, which the fork lacks"],
    [() => getFork("Osaka+EIP7702"), "Osaka has EIP7702 already"],
    [() => getFork("Osaka+EIP7929"), 'unknown EIP "EIP7929"'],
    [() => defineEip(7702, {}), "EIP7702 is built in"],
    [
      () => defineEip(9002, { gas: { coldSlod: 1 } as never }),
      'EIP9002: gas: unknown key "coldSlod". Did you mean "coldSload"?',
    ],
    [() => defineEip(9002, { gas: { coldSload: 0.5 } }), "gas.coldSload: expected an integer"],
    [() => defineFork("Prague", { parent: "Cancun", eips: [] }), "Prague is built in"],
    [
      () =>
        defineFork("Clash", { parent: "Prague", eips: [defineEip(9003, { opcodes: [{ ...opcode, byte: 0x5f }] })] }),
      "DOUBLE of EIP9003 clashes with PUSH0 of EIP3855: both use byte 0x5f",
    ],
  ])("are refused with the cause: %#", (define, message) => {
    expect(define).toThrow(message);
  });
});
