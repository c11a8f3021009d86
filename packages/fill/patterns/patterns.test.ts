import { RLP } from "@ethereumjs/rlp";
import { commitmentsToVersionedHashes } from "@ethereumjs/util";
import { expect, it } from "vitest";
import { bytesToHex } from "../../types/index.js";
import { failureOf } from "../authoring/testdata/harness.js";
import * as evmfill from "../index.js";

const { Op, stateTest, blockchainTest, probe, expectWord, toWord, encodeRlp } = evmfill;

it("gives the encodings that their standards do", () => {
  expect(evmfill.keccak256("0x")).toBe("0xc5d2460186f7233c927e7db2dcc703c0e500b653ca82273b7bfad8045d85a470");
  expect([toWord(-1), toWord("0x0102")]).toEqual([`0x${"ff".repeat(32)}`, `0x${"00".repeat(30)}0102`]);
  expect(encodeRlp([0, 1024n, ["0x00", Op.STOP], "0x"])).toBe(bytesToHex(RLP.encode([0, 1024, ["0x00", "0x00"], ""])));
  expect(evmfill.delegationIndicator(1)).toBe(`0xef0100${"00".repeat(19)}01`);
  const commitment = `0xc0${"00".repeat(47)}` as const;
  expect([evmfill.versionedHash(commitment)]).toEqual(commitmentsToVersionedHashes([commitment]));
  expect(() => evmfill.versionedHash("0x01")).toThrow("a commitment of 48 bytes");
  expect(() => encodeRlp([-1])).toThrow("encodeRlp[0]: expected a non-negative integer");
});

it("tells a result of zero from code that never ran", async () => {
  const test = stateTest("t").define(({ pre }) => probe(pre, [Op.STOP, expectWord(0, 0, "zero")]));
  expect(await failureOf(test)).toContain("(zero): expected 0, got 47710");
});

it("finds a wrong price, and a wrong warmth", async () => {
  for (const step of [
    evmfill.expectGas(Op.SLOAD(0), 2_099),
    evmfill.expectWarm(0xc01d, true),
    evmfill.expectExactGas(4, 16),
  ]) {
    expect(await failureOf(stateTest("t").define(({ pre }) => probe(pre, step)))).toContain("storage slot");
  }
});

it("gives execution and state gas apart, for costs and refunds", () => {
  const [set, undo] = [Op.SSTORE({ newValue: 1 }), Op.SSTORE({ keyWarm: true, currentValue: 1, newValue: 0 })];
  const parts = (code: evmfill.Bytecode, fork: "Osaka" | "Amsterdam") => [
    code.executionGasCost(fork),
    code.stateGasCost(fork),
    code.refund(fork),
    code.stateRefund(fork),
  ];
  // EIP-8037: 64 bytes at 1,530 gas. EIP-8038: 2,100 for a cold slot, and 10,000 for a write.
  expect(parts(set, "Amsterdam")).toEqual([12_100, 97_920, 0, 0]);
  expect(parts(evmfill.bytecode(set, undo), "Amsterdam")).toEqual([12_200, 0, 10_000, 97_920]);
  expect(parts(evmfill.bytecode(set, undo), "Osaka")).toEqual([22_200, 0, 19_900, 0]);
});

it("refuses a deployment that lands at another address", async () => {
  const deployment = (address: string) =>
    blockchainTest("t")
      .preAllocMutable()
      .define(({ pre }) =>
        evmfill.systemContractDeployment(pre, {
          address,
          // Init code that deploys nothing, under a made-up signature.
          tx: encodeRlp([0, 10, 100_000, "0x", 0, "0x00", 27, 0x539, 0x1234]),
          timestamp: evmfill.BEFORE_FORK,
        }),
      );
  expect(await failureOf(deployment(`0x${"11".repeat(20)}`))).toContain("expected an account, got none");
});
