import { describe, expect, it } from "vitest";
import { getFork } from "../../forks/index.js";
import { type Code, Op } from "../../lang/index.js";
import { TransactionException } from "../../types/index.js";
import { stateTest } from "../authoring/builders.js";
import type { Pre } from "../spec/pre.js";
import type { StateTestSpec } from "../spec/specs.js";
import type { TestCase } from "../test-case.js";
import { findMinimalGasLimit, type GasSearchResult, gasReportJson, gasSummary } from "./index.js";

const TX = 21_000;
const NEW_SLOT = 22_100;
const PUSH = 3;

async function search(body: (pre: Pre) => StateTestSpec, max?: bigint, mayBurnLess = false): Promise<number | string> {
  const [testCase] = stateTest("gas")
    .define(({ pre }) => body(pre))
    .cases(getFork("Prague"));
  const result = findMinimalGasLimit(await (testCase as TestCase).resolve(), max, mayBurnLess);
  return result.minimal === null ? result.reason : Number(result.minimal);
}

/** A test that expects nothing, so that only the comparison of runs holds the limit up. */
function running(code: Code | ((pre: Pre) => Code), storage = {}) {
  return (pre: Pre): StateTestSpec => {
    const to = pre.deployContract({ code: typeof code === "function" && !("hex" in code) ? code(pre) : code, storage });
    return { tx: { sender: pre.fundEoa(), to, gasLimit: 1_000_000 } };
  };
}

describe("the limit is the one that the rules give, for", () => {
  it("straight-line code", async () => {
    expect(await search(running(Op.SSTORE(0, 1)))).toBe(TX + 2 * PUSH + NEW_SLOT);
  });

  it("a call, of whose gas the caller keeps a 64th", async () => {
    const call = (pre: Pre) => Op.CALL({ address: pre.deployContract({ code: Op.SSTORE(0, 1) }) });
    const forwarded = 22_456;
    expect(forwarded - Math.floor(forwarded / 64)).toBe(2 * PUSH + NEW_SLOT);
    expect(await search(running(call))).toBe(TX + 6 * PUSH + 2 + 2600 + forwarded);
  });

  it("a refund, which comes too late to pay for execution", async () => {
    expect(await search(running(Op.SSTORE(0, 0), { 0: 1 }))).toBe(TX + 2 * PUSH + 5000);
  });

  it("a write that costs 2,200 but needs more than 2,300 left", async () => {
    expect(await search(running(Op.SSTORE(0, 0)))).toBe(TX + 2 * PUSH + 2301);
  });

  it("calldata whose floor is above the cost of execution", async () => {
    const data = "ff".repeat(100);
    expect(await search((pre) => ({ tx: { ...running(Op.POP(0))(pre).tx, data } }))).toBe(TX + 100 * 40);
  });

  it("a call that fails anyway, and must go on failing for the same reason, if it may burn less", async () => {
    const call = (pre: Pre) => Op.CALL({ address: pre.deployContract({ code: [Op.POP(0), Op.INVALID] }) });
    expect(await search(running(call), undefined, true)).toBe(TX + 6 * PUSH + 2 + 2600 + PUSH + 2);
    expect(await search(running(call))).toBe("one gas less changes the gas used");
  });

  it("a value from GAS that stays in memory, or cancels out", async () => {
    const code = [Op.MSTORE(0, Op.GAS), Op.SSTORE(0, Op.SUB(Op.MLOAD(0), Op.GAS))];
    expect(await search(running(code))).toBe(TX + (2 + PUSH + 6) + (2 + PUSH + 3 + 3) + PUSH + NEW_SLOT);
  });

  it("a value from GAS that decides what is stored", async () => {
    expect(await search(running(Op.SSTORE(0, Op.GT(Op.GAS, 500_000))))).toBe(TX + PUSH + 2 + 500_001);
  });
});

describe("there is no limit", () => {
  it.each<[string, Code]>([
    ["stored", Op.SSTORE(0, Op.GAS)],
    ["logged", Op.LOG1(0, 0, Op.GAS)],
    ["returned", [Op.MSTORE(0, Op.GAS), Op.RETURN(0, 32)]],
    ["seen in the sender's balance", Op.BALANCE(Op.ORIGIN)],
  ])("when the gas is %s", async (_, code) => {
    expect(await search(running(code))).toBe("one gas less changes the outcome");
  });

  it("when only an expectation depends on it", async () => {
    const burning = (pre: Pre) => ({ tx: { ...running(Op.INVALID)(pre).tx, expectedReceipt: { gasUsed: 1_000_000 } } });
    expect(await search(burning)).toBe("one gas less changes the outcome");
  });

  it("for a transaction that is one gas short", async () => {
    const gasLimit = TX + 2 * PUSH + NEW_SLOT - 1;
    const short = (pre: Pre) => ({ tx: { ...running(Op.SSTORE(0, 1))(pre).tx, gasLimit } });
    expect(await search(short)).toBe("one gas less changes the gas used");
  });

  it("for a rejected transaction", async () => {
    const error = TransactionException.INTRINSIC_GAS_TOO_LOW;
    expect(await search((pre) => ({ tx: { sender: pre.fundEoa(), gasLimit: 1, error } }))).toContain("rejected");
  });

  it("above the maximum", async () => {
    expect(await search(running(Op.POP(0)), 21_005n)).toBe(21_005);
    expect(await search(running(Op.POP(0)), 21_004n)).toContain("more than the maximum");
  });
});

it("reports exact limits in the order of their ids, and the savings", () => {
  const results = new Map<string, GasSearchResult>([
    ["b", { original: 2n ** 63n, minimal: 2n ** 62n + 1n }],
    ["a", { original: 5n, minimal: null, reason: "why" }],
  ]);
  expect(gasReportJson(results)).toBe('{\n  "a": null,\n  "b": 4611686018427387905\n}\n');
  expect(gasSummary(results)).toMatch(/found for 1 of 2 state tests\n.* saved \(49\.9%\)\n {2}1 null: why$/);
});
