import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { getFork } from "../../forks/index.js";
import { stateTest } from "../authoring/builders.js";
import { failureOf, fillOne } from "../authoring/testdata/harness.js";
import { PreState } from "../spec/pre.js";
import { compileSource, deploySource } from "./source-contracts.js";

const folder = mkdtempSync(join(tmpdir(), "evmfill-solidity-"));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name: string, content: string | object): string {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, typeof content === "string" ? content : JSON.stringify(content));
  return path;
}

const on = (name: string) => ({ pre: new PreState(getFork(name), false), fork: getFork(name) });

const KINDS = write(
  "Kinds.sol",
  `contract Kinds {
  type Price is int64;
  struct Item { int16 delta; string note; address who; }
  event Hashed(string indexed text, uint8[] indexed list, Item indexed item, bytes data);
  event Bare(bytes4 indexed tag) anonymous;
  error Refused(uint256[] codes);
  uint256 immutable limit;
  bool flag = true; int8 small; bytes3 tag; uint64[5] five;
  string text = "a text that takes more than thirty-two bytes";
  bytes blob; uint24[] list = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]; Item[] items;
  mapping(string => mapping(bytes2 => mapping(int8 => Item))) deep;
  mapping(Price => Price) prices;
  constructor(uint256 given) { limit = given; }
  function change(bytes calldata data, uint8[] calldata small_) external returns (bytes3, uint256) {
    small = -2; tag = "abc"; five[4] = 7; text = "short"; blob = data; list = [uint24(9)];
    items.push(Item(-1, "n", address(5))); deep["k"][0x0102][-3].delta = 4; prices[Price.wrap(-5)] = Price.wrap(-6);
    emit Hashed("t", small_, items[0], data); emit Bare(0x01020304);
    return (tag, limit);
  }
  function refuse() external pure { revert Refused(new uint256[](1)); }
}`,
);

describe("a .sol file", () => {
  it("has helpers that agree with the code that solc wrote", async () => {
    const data = `0x${"ab".repeat(33)}`;
    const item = { delta: -1, note: "n", who: 5 };
    const test = stateTest("t").define(async (context) => {
      const kinds = await deploySource(context, KINDS, { args: [6] });
      const logs = [kinds.event("Hashed", ["t", [1, 2], item, data]), kinds.event("Bare", { tag: "0x01020304" })];
      const storage = kinds.storage({
        ...{ small: -2, tag: "0x616263", "five.4": 7, text: "short", blob: data, list: [9], items: [item] },
        deep: { k: [["0x0102", [[-3, { delta: 4 }]]]] },
        prices: [[-5, -6]],
      });
      expect([kinds.slot("tag"), kinds.slot("five", 4)]).toEqual([0n, 2n]);
      const call = { ...kinds.call("change", data, [1, 2]), ...kinds.returns("change", "0x616263", 6) };
      return {
        tx: { sender: context.pre.fundEoa(), ...call, expectedReceipt: { status: 1, logs } },
        post: { [kinds.address]: { storage } },
      };
    });
    await fillOne(test);
  });

  it("names a custom error of a contract with immutables", async () => {
    const test = stateTest("t").define(async (context) => {
      const kinds = await deploySource(context, KINDS, { args: [6] });
      return {
        tx: { sender: context.pre.fundEoa(), ...kinds.call("refuse"), ...kinds.reverts("Refused", [[1]]) },
        post: {},
      };
    });
    expect(await failureOf(test)).toContain("expected Refused(codes: [1]), got Refused(codes: [0])");
  });

  it("imports by path, from node_modules and through remappings, and sees a change", async () => {
    write("app/remappings.txt", "b/=lib/b/src/\r\n");
    write("app/lib/b/src/B.sol", "uint8 constant B = 2;");
    write("app/node_modules/@c/C.sol", "uint8 constant C = 4;");
    const main = write(
      "app/src/Main.sol",
      'import "./A.sol"; import "b/B.sol"; import "@c/C.sol"; interface I {} library L {} contract Main { uint8 n = A + B + C; }',
    );
    await expect(deploySource(on("London"), main)).rejects.toThrow(/Main.sol: solc 0.8.21.*A.sol.*no such file/);
    for (const a of [1, 8]) {
      write("app/src/A.sol", `uint8 constant A = ${a};`);
      expect((await deploySource(on("London"), main)).storage().slots).toEqual(new Map([[0n, BigInt(a + 6)]]));
    }
  });

  it("goes to the project's own solc, for the newest fork that it knows", async () => {
    write(
      "own/node_modules/solc/index.js",
      `exports.version = () => "0.8.25+commit.0";
       exports.compile = (input) => JSON.stringify({ errors: [{ severity: "error", message: JSON.parse(input).settings.evmVersion }] });`,
    );
    await expect(compileSource(on("Osaka"), write("own/src/A.sol", ""))).rejects.toThrow(
      "solc 0.8.25, compiling for cancun: cancun",
    );
  });

  it("refuses what the fork lacks, and a library that is not linked", async () => {
    const fee = write("Fee.sol", "contract Fee { uint n = block.basefee; }");
    await expect(compileSource(on("Berlin"), fee)).rejects.toThrow(/compiling for berlin.*basefee/);
    const linked = write(
      "Linked.sol",
      "library L { function f() public {} } contract C { function g() public { L.f(); } }",
    );
    await expect(compileSource(on("Berlin"), linked, { name: "C" })).rejects.toThrow("C calls an external library");
  });
});

describe("an artefact", () => {
  const solc = createRequire(import.meta.url)("solc") as { compile(input: string): string };
  const input = {
    language: "Solidity",
    sources: { "A.sol": { content: "contract A { uint8 a; uint8 public b = 3; }" } },
    settings: { evmVersion: "shanghai", outputSelection: { "*": { "*": ["abi", "evm", "storageLayout"] } } },
  };
  const output = JSON.parse(solc.compile(JSON.stringify(input)));
  const { abi, evm, storageLayout } = output.contracts["A.sol"].A;
  const [bytecode, deployedBytecode] = [`0x${evm.bytecode.object}`, `0x${evm.deployedBytecode.object}`];
  const foundry = { abi, bytecode: { object: bytecode }, deployedBytecode: { object: deployedBytecode } };
  const hardhat = { contractName: "A", sourceName: "A.sol", abi, bytecode, deployedBytecode };
  write("two/build-info/1.json", { output });
  write("two/A.sol/A.dbg.json", { buildInfo: "../build-info/1.json" });
  write("three/build-info/1.output.json", { output });

  it.each([
    ["Foundry", write("out/A.sol/A.json", { ...foundry, storageLayout })],
    ["Hardhat 2", write("two/A.sol/A.json", hardhat)],
    ["Hardhat 3", write("three/src/A.sol/A.json", { ...hardhat, buildInfoId: "1", inputSourceName: "A.sol" })],
  ])("of %s deploys, with its layout", async (_, path) => {
    const contract = await deploySource(on("Shanghai"), path);
    expect([contract.name, contract.calldata("b"), contract.storage({ a: 1 }).slots]).toEqual([
      "A",
      "0x4df7e3d0",
      new Map([[0n, 0x301n]]),
    ]);
    await expect(compileSource(on("Paris"), path)).rejects.toThrow(
      'A uses PUSH0, which Paris lacks. Build it for the EVM version "paris", or make the test valid from Shanghai.',
    );
  });

  it("is judged by its code and that of its children, and not by its data", async () => {
    const built = (code: string) => write("Code.json", { abi: [], bytecode: code, deployedBytecode: "0x" });
    expect((await compileSource(on("Paris"), built("0x00fe5b5f5e"))).name).toBe("Code");
    await expect(compileSource(on("Shanghai"), built("0x00fe60806040526008565b5e"))).rejects.toThrow("uses MCOPY");
  });

  it.each([
    [[], "not an artefact of Foundry or Hardhat"],
    [{ ...hardhat, bytecode: "0x" }, "A has no code"],
    [{ ...hardhat, bytecode: "0x6" }, "bytecode: not whole bytes in hex"],
    [{ ...hardhat, abi: [{ type: "function" }] }, "abi[0].name"],
  ])("%# is refused with the cause", async (json, message) => {
    await expect(compileSource(on("Shanghai"), write("Bad.json", json))).rejects.toThrow(message);
  });

  it("says how to get a layout that it lacks", async () => {
    const contract = await compileSource(on("Shanghai"), write("Bare.json", foundry));
    expect(() => contract.slot("a")).toThrow('extra_output = ["storageLayout"]');
  });
});
