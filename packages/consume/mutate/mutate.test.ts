import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Sandbox, storing } from "../../cli/testdata/sandbox.js";
import { getFork } from "../../forks/index.js";
import { mutantsOf } from "./mutants.js";
import { unobservableReason } from "./unobservable.js";

describe("mutants", () => {
  const ids = (eip: number) => mutantsOf(getFork("Osaka"), [eip]).map(({ id }) => id);

  it("belong to the EIP that last set their rule", () => {
    expect(ids(1153)).toEqual(["gas.transientAccess+1", "gas.transientAccess-1", "opcode.TLOAD", "opcode.TSTORE"]);
    expect(ids(7825)).toEqual([
      "limit.txGas+1",
      "limit.txGas-1",
      "check.TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM",
    ]);
    expect(ids(7883)).toContain("gas.modexpMin+1");
    expect(ids(2565)).not.toContain("gas.modexpMin+1");
  });

  it("are unobservable only on the forks where the reason holds", () => {
    const isHidden = (name: string, id: string) => {
      const fork = getFork(name);
      return mutantsOf(fork).some((mutant) => mutant.id === id && unobservableReason(fork, mutant));
    };
    expect(["Prague", "Osaka"].map((fork) => isHidden(fork, "limit.callDepth+1"))).toEqual([false, true]);
    expect(["Osaka", "Amsterdam"].map((fork) => isHidden(fork, "limit.minGasLimit+1"))).toEqual([false, true]);
    expect(["Cancun", "Prague"].map((fork) => isHidden(fork, "switch.runtimeTransactionGas"))).toEqual([true, false]);
    expect(["London", "Paris"].map((fork) => isHidden(fork, "gas.initialBaseFee+1"))).toEqual([false, true]);
  });
});

describe("evmfill mutate", () => {
  it("covers a user's own EIP, and says which test is missing", async () => {
    const project = new Sandbox({
      "evmfill.config.ts": `import { defineEip, defineFork } from "evmfill";
        const opcodes = [{ name: "DOUBLE", byte: 0x0c, pops: 1, pushes: 1, gas: 4, execute: ([x]) => [2n * x] }];
        const precompiles = [{ address: 0x200, gas: 9, run: (input) => input }];
        defineFork("Own", { parent: "Prague", eips: [defineEip(9000, { opcodes, precompiles })] });`,
      "tests/a.test.ts": `stateTest("a").define(${storing("Op.DOUBLE(4)", 8)});`,
    });
    const { status, stdout, lastLine } = await project.run(
      "evmfill mutate --fork Own --eip 9000 -n 1 --json m.json --html m.html",
    );
    expect([status, lastLine]).toEqual([1, "3 killed, 3 survived"]);
    expect(stdout).toMatch(/Survivors of EIP9000:\n.*has no precompile 0x0+200.\n +Write a test that calls/);
    expect(project.json("m.json").mutants[0]).toMatchObject({
      id: "opcode.DOUBLE",
      status: "killed",
      killedBy: expect.stringContaining("a.test.ts::a["),
    });
    expect(readFileSync(project.path("m.html"), "utf8")).toContain("Survivors (3)");
  });

  it("lets no kill come from a wrong fixture, or from the reason of a rejection alone", async () => {
    // Over the cap and unaffordable too: a client without the cap still rejects it.
    const tx =
      '{ sender: pre.fundEoa(1), gasLimit: 2 ** 24 + 1, error: "TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM" }';
    const project = new Sandbox({ "tests/a.test.ts": `stateTest("a").define(({ pre }) => ({ tx: ${tx} }));` });
    await project.run("fill --fork Osaka");
    const fixture = readFileSync(project.path("fixtures-out/state_tests/for_osaka/a/a.json"), "utf8");
    project.write("fixtures-out/wrong.json", fixture.replace(/"logs": "0x../, '"logs": "0x00'));
    const { stdout, lastLine } = await project.run("evmfill mutate --fork Osaka --eip 7825 -n 1 --input fixtures-out");
    expect(stdout).toMatch(/Left out: .*wrong.json.*fails under the right rules/);
    expect(lastLine).toBe("0 killed, 3 survived");
  });

  it("outlives a case that hangs or ends its thread", { timeout: 120_000 }, async () => {
    const config = (trap: string) => `import { defineEip, defineFork } from "evmfill";
      const execute = ([x]) => { ${trap}; return [0n]; };
      const opcodes = [{ name: "TRAP", byte: 0x0c, pops: 1, pushes: 1, gas: 4, execute }];
      defineFork("Own", { parent: "Prague", eips: [defineEip(9000, { opcodes })] });`;
    // The second TRAP is given the cost of the first and of PUSH1, POP and GAS: 11 under the right rules.
    const metered = "Op.GAS.concat(Op.POP(Op.TRAP(1)), Op.GAS, Op.SWAP1, Op.SUB, Op.TRAP)";
    const project = new Sandbox({
      "evmfill.config.ts": config(""),
      "tests/a.test.ts": `const calling = (code) => ({ pre }) => ({ tx: { sender: pre.fundEoa(), to: pre.deployContract({ code }) } });
        stateTest("metered").define(calling(${metered}));
        stateTest("stuck").define(calling(Op.TRAP(99)));`,
    });
    expect((await project.run("fill --fork Own -n 1 -m state_test")).status).toBe(0);
    project.write("evmfill.config.ts", config("while (x === 99n || x === 12n); if (x === 10n) process.exit()"));
    await project.run("evmfill mutate --fork Own --eip 9000 -n 1 --timeout 3 --input fixtures-out --json m.json");
    const killedBy = expect.stringContaining("::metered[");
    expect(project.json("m.json")).toMatchObject({
      cases: 1,
      unusable: [
        expect.stringMatching(/::metered.*under the mutant .*-1, the built-in VM crashed: its thread ended/),
        expect.stringMatching(/::stuck.*under the right rules, the built-in VM timed out after 3 s/),
      ],
      mutants: [{ id: "opcode.TRAP", killedBy }, { status: "killed", killedBy }, { status: "survived" }],
    });
  });

  it("refuses wrong usage", async () => {
    const runs = await Promise.all(
      ["", " --fork Prague --eip 1"].map((flags) => new Sandbox().run(`evmfill mutate${flags}`)),
    );
    expect(runs.map(({ status }) => status)).toEqual([2, 2]);
  });
});
