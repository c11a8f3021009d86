import { readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Sandbox } from "../../cli/testdata/sandbox.js";
import { getFork } from "../../forks/index.js";
import { InputError } from "../../support/index.js";
import { failureOf, fillAll, fillOne, titles } from "../authoring/testdata/harness.js";
import type { TestDefinition } from "../test-case.js";
import { defineFillerTests } from "./index.js";

const sample = (name: string) => readFileSync(new URL(`testdata/${name}`, import.meta.url), "utf8");
const [STORE, TAGGED] = [sample("storeFiller.yml"), sample("taggedFiller.json")];
const CONTRACT = "0x00000000000000000000000000000000000001e5";
const STATE_ONLY = { formats: ["state_test"] } as const;
const sandbox = new Sandbox();

function load(content: string | Uint8Array, name = "aFiller.yml"): TestDefinition {
  writeFileSync(sandbox.path(name), content);
  return defineFillerTests(sandbox.path(name))[0] as TestDefinition;
}

function edited(from: string, to: string, text = STORE): string {
  expect(text).toContain(from);
  return text.replace(from, to);
}

it("has a case for each combination, on the forks that a section names", () => {
  const ids = ["seven", "other-d1", "other-d2"].flatMap((data) => [`${data}-g0`, `${data}-g1`]);
  expect(titles(load(STORE))).toEqual(ids.map((id) => `store[fork_Prague-${id}]`));
  expect(titles(load(STORE), "Istanbul")).toEqual([]);
  expect(titles(load(TAGGED, "aFiller.json"))).toEqual(["tagged[fork_Prague]"]);
});

it.each(["Berlin", "Prague"])("fills every format on %s, with scalars read from their text", async (fork) => {
  const [first, rejected, , , withAccessList] = await fillAll(load(STORE), fork);
  expect(first?.state_test.pre[CONTRACT]).toEqual({
    nonce: "0x01",
    balance: "0x018ee90ff6c373e0ee4e3f0ad2",
    code: "0x6004356000553460015500",
    storage: { "0xab": "0xfedcba9876543210fedcba9876543210" },
  });
  expect(first?.state_test.transaction.data).toEqual([`0x693c6139${"00".repeat(31)}07`]);
  expect(first?.blockchain_test.blocks).toHaveLength(1);
  expect(rejected?.state_test.post[fork]?.[0]?.expectException).toBe("TransactionException.INTRINSIC_GAS_TOO_LOW");
  expect(withAccessList?.state_test.post[fork]?.[0]?.txbytes).toMatch(/^0x01/);
});

it("gives tags addresses of their own, though accounts name each other", async () => {
  const { state_test } = await fillOne(load(TAGGED, "aFiller.json"));
  expect(Object.keys(state_test.pre)).toHaveLength(3);
  expect(state_test.transaction.to).not.toBe("0x095e7baea6a6c7c4c2dfeb977efac326af552d87");
});

it("leaves out the chain formats where no chain leads to the block, or where the filler says so", () => {
  const formats = (text: string) => load(text).cases(getFork("Prague"))[0]?.formats;
  expect(formats(edited("currentNumber: 1", "currentNumber: 2675000"))).toEqual(["state_test"]);
  expect(formats(edited("comment: A", "pytest_marks: [state_test_only]\n    comment: A"))).toEqual(["state_test"]);
});

describe("gives the same fixtures for", () => {
  const utf16 = Buffer.from(`\uFEFF${STORE}`, "utf16le");
  const upperCase = STORE.replace(/\b(0x)?[0-9a-f]{20,}\b/g, (hex) => hex.toUpperCase());
  it.each<[string, string | Uint8Array]>([
    ["a byte-order mark", `\uFEFF${STORE}`],
    ["UTF-16", utf16],
    ["big-endian UTF-16", Buffer.from(utf16).swap16()],
    ["CRLF", STORE.replaceAll("\n", "\r\n")],
    ["CR", STORE.replaceAll("\n", "\r")],
    ["upper-case hex", upperCase],
    ["addresses with 0x", STORE.replace(/ ([0-9a-f]{40})\b/g, " 0x$1")],
    ["quoted numbers", STORE.replace(/: (\d+)$/gm, ': "$1"')],
    ["an alias", edited("value: [3]", "value: [&sent 3]").replace("1: 3,", "1: *sent,")],
    ["a quoted string whose next line is not indented", edited("A matrix with labels", '"A matrix\nwith labels"')],
  ])("%s", async (_, content) => {
    expect(await fillAll(load(content), "Prague", STATE_ONLY)).toEqual(
      await fillAll(load(STORE), "Prague", STATE_ONLY),
    );
  });
});

it("takes comments in a JSON filler, and loses no key below one", async () => {
  const commented = `// it's "first"\n${TAGGED.replace(/^( *)"/gm, '$1// note: a\n$1/* b */ "')}`;
  const filled = (text: string) => fillAll(load(text, "aFiller.json"), "Prague", STATE_ONLY);
  const withoutPlace = ({ state_test }) => ({ ...state_test, _info: undefined });
  expect((await filled(commented)).map(withoutPlace)).toEqual((await filled(TAGGED)).map(withoutPlace));
});

it("finds a filler whose extension is in capitals, and warns of a code page with its line", async () => {
  const project = new Sandbox({ "tests/aFiller.YML": "" });
  writeFileSync(project.path("tests/aFiller.YML"), edited("A matrix", "Caf\u00e9"), "latin1");
  const { status, stdout, stderr } = await project.run("fill --fork Prague -m state_test");
  const line = STORE.split("\n").findIndex((text) => text.includes("A matrix")) + 1;
  expect(status).toBe(0);
  expect(stdout + stderr).toContain(`aFiller.YML:${line}: not UTF-8`);
});

it.each([
  ["0: 7,", "0: 8,"],
  ["0: 7, ", ""],
  ["567893", "567894"],
  ["nonce: 1\n          code", "nonce: 2\n          code"],
  ["'0x6004", "'0x6005"],
  ["00000000000000000000000000000000000000ff", "a94f5374fce5edbc8e2a8697c15331677e6ebf0b"],
])("fails, naming the section, when %j is changed to %j", async (from, to) => {
  expect(await failureOf(load(edited(from, to)))).toMatch(/at .*aFiller\.yml:48:7/);
});

it("fails on a wrong exception, and on a case that no section covers", async () => {
  const wrong = edited("INTRINSIC_GAS_TOO_LOW", "NONCE_IS_MAX");
  expect(await failureOf(load(wrong))).toContain("expected TransactionException.NONCE_IS_MAX");
  const uncovered = edited("[1-2]", "[1]");
  expect(await failureOf(load(uncovered))).toContain(":41:3: expect: no section covers data 2, gas 0, value 0");
});

describe("errors give file, line and column", () => {
  const aliases = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}, *a${i}]`);
  const pre = "pre.00000000000000000000000000000000000001e5";

  it.each([
    [edited("    value: [3]", "    value: [3]\n    value: [4]"), '37:5: duplicate key "value"'],
    [edited("gasPrice", "gasPrize"), '37:5: transaction: unknown key "gasPrize". Did you mean "gasPrice"?'],
    [edited("    currentNumber: 1\n", ""), '5:3: env: missing "currentNumber"'],
    [edited("value: [3]", "value: 3"), "36:12: transaction.value: expected a list"],
    [edited("value: [3]", "value: [3.5]"), '36:13: transaction.value[0]: expected a decimal or hex number, got "3.5"'],
    [edited("value: [3]", "value: [1e18]"), "36:13: transaction.value[0]: 1e18 would be read as hex"],
    [edited("value: [3]", `value: [0x1${"0".repeat(64)}]`), "does not fit in 256 bits"],
    [edited("gasPrice: 10", "gasPrice: 10\n    maxFeePerGas: 10"), "37:5: transaction.gasPrice: give gasPrice or"],
    [edited("to: 0000", "to: "), "39:9: transaction.to: expected 20 bytes of hex"],
    [edited("(CALLVALUE)", "(CALVALUE)"), `18:17: ${pre}.code: LLL: unknown operation "CALVALUE"`],
    [edited("code: ''", "code: '{ (POP) }'"), "25:16: pre.a94f5374fce5edbc8e2a8697c15331677e6ebf0b.code: LLL: POP"],
    [edited("code: ''", "code: '6001'"), "expected 0x and hex, LLL in { }, or one of"],
    [edited(":raw", ":rwa"), '30:9: transaction.data[1]: unknown notation ":rwa". Did you mean ":raw"?'],
    [edited("00 ff", "00 f"), "30:9: transaction.data[1]: hex bytes need an even number of digits"],
    [edited("f(uint) 7", "f(uint) 7 8"), "29:9: transaction.data[0]: f(uint) takes 1 arguments, got 2"],
    [edited("':label seven'", "':label sevn'"), 'no data item has the label "sevn". Did you mean "seven"?'],
    [edited("[Berlin,", "[Berlim,"), '58:17: expect[2].network[0]: unknown fork "Berlim". Did you mean "Berlin"?'],
    [edited("0: ANY,", "0: ANY, 0x00: 1,"), "61:30: expect[2].result"],
    [edited("shouldnotexist: 1", "shouldnotexist: 0"), "any value here demands absence"],
    [edited("0xab: 0xfe", "0xab: <contract:none> #"), 'no account in pre has the tag name "none"'],
    [edited("    value: [3]", "    // note\n    value: [3]"), 'a YAML comment starts with "#"'],
    [edited("value: [3]", "value: [3"), "not valid YAML"],
    [`${STORE}---\n${STORE}`, "62:1: a second YAML document"],
    ["", "1:1: no test here"],
    [edited("store:", "'':"), "2:1: a test needs a name"],
    ["name: { blocks: [] }", "1:1: this is a blockchain filler"],
    ["a: &a [*a]", "1:8: the alias *a has no finished anchor"],
    [`a0: &a0 x\n${aliases.join("\n")}`, "with its aliases written out, the file is past 64 MiB"],
    ["[".repeat(100_000), "nested more than 32 deep"],
    ["- ".repeat(100_000), "nested more than 32 deep"],
  ])("%#", (text, message) => {
    const read = () => load(text).cases(getFork("Prague"));
    expect(read).toThrow(InputError);
    expect(read).toThrow(/aFiller\.yml:\d+:\d+: /);
    expect(read).toThrow(message);
  });
});

it("reads a damaged filler, or says where it is damaged", () => {
  const debris = fc.constantFrom("", ..."[]{}:,-&*!|>#'\"\n\t<", "? ", ": ", "0x", "~", "__proto__: ", "\n---\n");
  const property = fc.property(fc.constantFrom(STORE, TAGGED), fc.nat(), fc.nat(12), debris, (text, at, cut, added) => {
    const start = at % text.length;
    try {
      load(text.slice(0, start) + added + text.slice(start + cut)).cases(getFork("Prague"));
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect((error as Error).message).toMatch(/aFiller\.yml:\d+:\d+: /);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
