import { describe, expect, it } from "vitest";
import { allForks, getFork, transitionForks } from "../../forks/index.js";
import { blockchainTest, Op, param, stateTest, type TestContext, testGroup, transactionTest } from "../index.js";
import { onDefine, type TestDefinition, takeOpenChains } from "../test-case.js";
import { failureOf, fillAll, fillOne, titles } from "./testdata/harness.js";

const transfer = ({ pre }: TestContext) => ({
  tx: { sender: pre.fundEoa() },
});

function forksOf(test: TestDefinition): string[] {
  const forks = [...allForks(), ...transitionForks()].filter((fork) => !fork.isIgnored());
  return forks.filter((fork) => test.cases(fork).length > 0).map(String);
}

const ids = (test: TestDefinition, fork = "Prague") => test.cases(getFork(fork)).map((each) => each.parameterId);

describe("validity", () => {
  const test = () => stateTest("t");
  it.each([
    [test().validFrom("Paris").validUntil("Cancun"), ["Paris", "Shanghai", "Cancun"]],
    [test().validFrom("Cancun").validBefore("Osaka"), ["Cancun", "Prague"]],
    [test().validFrom("EIP4844").validBefore("EIP7825"), ["Cancun", "Prague"]],
    [test().validFrom("BPO2").validUntil("EIP7928"), ["BPO2", "BPO3", "BPO4", "Amsterdam"]],
    [test().validAt("London", "EIP7702"), ["London", "Prague"]],
    [test().validAtTransitionTo("London"), ["BerlinToLondonAt5"]],
    [test().validAtTransitionTo("EIP7702"), ["CancunToPragueAtTime15k"]],
    [
      test().validAtTransitionTo("Cancun", { until: "Prague" }),
      ["ShanghaiToCancunAtTime15k", "CancunToPragueAtTime15k"],
    ],
    [
      test().validAtTransitionTo("BPO3", { subsequentTransitions: true }),
      ["BPO2ToBPO3AtTime15k", "BPO3ToBPO4AtTime15k"],
    ],
  ])("selects forks, case %#", (builder, forks) => {
    expect(forksOf(builder.define(transfer))).toEqual(forks);
  });

  it("follows an EIP that is added to a fork", () => {
    expect(titles(test().validFrom("EIP7928").define(transfer), "Osaka+EIP7928")).toEqual(["t[fork_Osaka+EIP7928]"]);
  });

  it("refuses markers that contradict each other", () => {
    expect(() => test().validFrom("Prague").validUntil("Cancun").define(transfer)).toThrow(
      'test "t": no fork satisfies validFrom("Prague") and validUntil("Cancun")',
    );
    expect(() => test().validFrom("EIP7702").validBefore("Prague").define(transfer)).toThrow("no fork satisfies");
    expect(() => test().validAtTransitionTo("Berlin").define(transfer)).toThrow("no fork satisfies");
    expect(() => test().stateTestOnly().blockchainTestOnly().define(transfer)).toThrow("no format left");
    expect(() =>
      blockchainTest("t")
        .stateTestOnly()
        .define(() => ({ blocks: [{}] })),
    ).toThrow("no format left");
  });

  it("checks names at run time too", () => {
    expect(() => test().validFrom("Prage" as never)).toThrow('Did you mean "Prague"?');
    expect(() => test().validBefore("EIP99999" as never)).toThrow("EIP99999");
  });
});

describe("parameters", () => {
  it("combines them, the last one fastest", () => {
    const test = stateTest("t")
      .parametrize("isWarm", [true, false])
      .parametrize(["opcode", "gasCost"], [[Op.ADD, 3], param([Op.MUL, 5], { id: "mul" })])
      .define(transfer);
    expect(ids(test)).toEqual([
      "is_warm_true-opcode_ADD-gas_cost_3",
      "is_warm_true-mul",
      "is_warm_false-opcode_ADD-gas_cost_3",
      "is_warm_false-mul",
    ]);
  });

  it("numbers values that have no short form, and takes ids", () => {
    const values = [{ size: 1 }, { size: 2 }];
    expect(ids(stateTest("t").parametrize("input", values).define(transfer))).toEqual(["input_0", "input_1"]);
    const named = stateTest("t").parametrize("input", values, { ids: ({ size }) => `size${size}` });
    expect(ids(named.define(transfer))).toEqual(["size1", "size2"]);
  });

  it("gives each fork its own values", () => {
    const test = stateTest("t");
    expect(ids(test.withAllCallOpcodes().define(transfer), "Homestead")).toEqual(
      ["CALL", "CALLCODE", "DELEGATECALL"].map((name) => `call_opcode_${name}`),
    );
    expect(ids(test.withAllCreateOpcodes().define(transfer), "Byzantium")).toEqual(["create_opcode_CREATE"]);
    expect(ids(test.withAllPrecompiles().define(transfer), "Cancun")).toHaveLength(10);
    expect(ids(test.withAllSystemContracts().define(transfer), "Cancun")).toEqual([
      "system_contract_0x000f3df6d732807ef1319fb7b8bb8522d0beac02",
    ]);
    expect(ids(test.withAllContractCreatingTxTypes().define(transfer))).toEqual([
      "tx_type_0",
      "tx_type_1",
      "tx_type_2",
    ]);
    expect(ids(test.withAllEvmCodeTypes().define(transfer))).toEqual(["evm_code_type_legacy"]);
    const byFork = test.parametrizeByFork("blobs", (fork) => [fork.maxBlobsPerBlock()]).define(transfer);
    expect([ids(byFork, "Cancun"), ids(byFork, "Prague")]).toEqual([["blobs_6"], ["blobs_9"]]);
  });

  it("applies a selector, and marks for each case", () => {
    const test = stateTest("t")
      .withAllTxTypes({ selector: (type) => type < 3, marks: (type) => (type === 1 ? { skip: "why" } : undefined) })
      .define(transfer);
    expect(test.cases(getFork("Prague")).map((each) => each.marks.skip)).toEqual([undefined, "why", undefined]);
  });

  it("gives a valid transaction of each type, with defaults that can be overridden", async () => {
    const test = stateTest("t")
      .withAllTypedTransactions({ defaults: { 2: { maxFeePerGas: 0x1337 } } })
      .define(({ typedTransaction: tx }) => ({ tx, post: { [tx.sender.address]: { nonce: 1 } } }));
    const fees = (await fillAll(test)).map((each) => each.state_test.transaction.maxFeePerGas);
    expect(fees).toEqual([undefined, undefined, "0x1337", "0x07", "0x07"]);
  });

  it("refuses two cases with one id, and other faults", async () => {
    const test = stateTest("t");
    expect(() => ids(test.parametrize("x", [1, 1n]).define(transfer))).toThrow(
      "two cases have the id t[fork_Prague-x_1]",
    );
    expect(() => test.parametrize("x", [])).toThrow("at least one value");
    expect(() => test.parametrize("a,b", [[1, 2]])).toThrow('a list of names such as ["a", "b"]');
    expect(() => test.parametrize("pre", [1])).toThrow('the context has "pre" already');
    expect(() => test.withAllTxTypes().withAllContractCreatingTxTypes()).toThrow('"txType" already');
    expect(() => ids(test.parametrize(["a", "b"], [[1] as never]).define(transfer))).toThrow("a list of 2 values");
    const misspelt = test
      .withAllTxTypes()
      .define((context) => ({ tx: { type: (context as never)["txtype" as string] } }));
    expect(await failureOf(misspelt)).toBe('the context has no "txtype". Did you mean "txType"?');
  });

  it("names the origin of a case that fails", async () => {
    const test = stateTest("t")
      .parametrize("x", [param(1, { origin: "aFiller.yml:7" })])
      .define(() => ({ tx: {} }));
    expect(await failureOf(test)).toMatch(/INSUFFICIENT_ACCOUNT_FUNDS.*\n {2}at aFiller.yml:7$/ms);
  });
});

describe("marks", () => {
  it("separates those of fill from those of execute", () => {
    const test = stateTest("t")
      .slow()
      .tags("evm")
      .fill({ skip: "live only" })
      .execute({ xfail: "flaky" })
      .define(transfer);
    const marksFor = (command: "fill" | "execute") => test.cases(getFork("Prague"), { command })[0]?.marks;
    expect(marksFor("fill")).toEqual({ tags: ["slow", "evm", "skip"], skip: "live only" });
    expect(marksFor("execute")).toEqual({ tags: ["slow", "evm", "xfail"], xfail: "flaky" });
  });

  it("refuses a misspelt mark, and a tag that cannot be selected", () => {
    expect(() => param(1, { marks: { skp: "x" } as never })).toThrow('Did you mean "skip"?');
    expect(() => stateTest("t").tags("two words")).toThrow("could not select");
  });

  it("shares a group's markers without changing the group", async () => {
    const group = testGroup().validFrom("Cancun").referenceSpec(1153, "abc123").parametrize("x", [1]);
    const narrow = group.stateTest("narrow").validUntil("Cancun").description("Text.").define(transfer);
    expect(forksOf(narrow)).toEqual(["Cancun"]);
    const { transactionTest: inGroup } = group;
    expect(titles(inGroup("wide").define(() => ({ tx: {} })))).toEqual(["wide[fork_Prague-x_1]"]);
    expect((await fillOne(narrow, "Cancun")).blockchain_test._info).toMatchObject({
      description: "Text.",
      "reference-spec": "https://github.com/ethereum/EIPs/blob/master/EIPS/eip-1153.md",
      "reference-spec-version": "abc123",
    });
  });

  it("restricts formats", () => {
    const formats = (test: TestDefinition, fork = "Prague") => test.cases(getFork(fork))[0]?.formats;
    expect(formats(stateTest("t").stateTestOnly().define(transfer))).toEqual(["state_test"]);
    expect(formats(stateTest("t").blockchainTestEngineOnly().define(transfer), "London")).toBeUndefined();
    expect(formats(transactionTest("t").define(transfer))).toEqual(["transaction_test"]);
  });
});

it("announces each test, and remembers a chain that was never defined", () => {
  takeOpenChains();
  const seen: string[] = [];
  onDefine((test) => seen.push(test.name));
  stateTest("finished").validFrom("Paris").define(transfer);
  stateTest("forgotten").validFrom("Paris");
  onDefine(undefined);
  expect(seen).toEqual(["finished"]);
  expect(takeOpenChains().map((chain) => chain.name)).toEqual(["forgotten"]);
});
