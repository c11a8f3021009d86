import { readFileSync, writeFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { Sandbox, storing } from "../../cli/testdata/sandbox.js";
import { packagePath } from "../../support/index.js";

const SOUND = `import { TransactionException } from "evmfill";
  const failing = (pre, expectedReceipt) => ({ sender: pre.fundEoa(), to: pre.deployContract({ code: Op.INVALID }), expectedReceipt });
  stateTest("stores").define(${storing(1)});
  stateTest("stores_zero").define(${storing(0)});
  stateTest("says_it_fails").define(({ pre }) => ({ tx: failing(pre, { status: 0 }) }));
  stateTest("says_it_is_valid").define(({ pre }) => ({ tx: { sender: pre.fundEoa(), expectedReceipt: { status: 1 } } }));
  stateTest("either").parametrize("gasLimit", [20_999, 21_000]).define(({ pre, gasLimit }) => {
    const [sender, error] = [pre.fundEoa(), gasLimit < 21_000 ? TransactionException.INTRINSIC_GAS_TOO_LOW : undefined];
    return { tx: { sender, gasLimit, error }, post: { [sender.address]: { nonce: error ? 0 : 1 } } };
  });
  stateTest("later").parametrizeByFork("n", (fork) => (fork.gte("Osaka") ? [1] : []), { marks: () => null }).define(${storing(1)});
  blockchainTest("no_transactions").define(() => ({ blocks: [{}] }));`;

const MORE = `const to = (pre, code) => pre.deployContract({ code });
  stateTest("argument").define(${storing("Op.ISZERO(Op.ISZERO(Op.CALL({ address: undefined })))", 1)});
  stateTest("account").define(${storing(1, 1, "pre.fundEoa({ amount: undefined });")});
  stateTest("succeeds_at_nothing").define(({ pre }) =>
    ({ tx: { sender: pre.fundEoa(), expectedReceipt: { status: 1 } }, post: { [to(pre, Op.STOP)]: { storage: {} } } }));
  blockchainTest("chain").define(({ pre }) => ({ blocks: [{ txs: [{ sender: pre.fundEoa(), to: to(pre, Op.REVERT(0, 0)) }] }] }));`;

const project = new Sandbox({
  "tests/sound.test.ts": SOUND,
  "tests/more.test.ts": MORE,
  "tests/tests/contracts/counter_v2.sw": readFileSync(packagePath("tests/contracts/counter_v2.sw"), "utf8"),
});
writeFileSync(
  project.path("tests/vacuous.test.ts"),
  readFileSync(packagePath("packages/fill/doubts/testdata/vacuous.ts")),
);

const DOUBTS = [
  ["opcode_not_in_fork", "the transaction fails (invalid opcode)"],
  ["out_of_gas", "the transaction fails (out of gas)"],
  ["forgot_to", "to is undefined"],
  ["no_post", "the transaction fails (invalid opcode)"],
  ["undefined_expectation", "storage is undefined"],
  ["not_awaited", "to is undefined, which counts as leaving it out. Is a name misspelt, or an await missing?"],
  ["random", "the test function gives another spec when it runs again"],
  ["empty_selector", "its selector or list gives callOpcode no value on any fork"],
  ["argument", "Op.CALL: address is undefined"],
  ["account", "amount is undefined"],
  ["succeeds_at_nothing", "the transaction runs no code"],
  ["chain", "the transaction fails (execution reverted)"],
];

const FILL = "fill --fork Prague -n 1";
let [lax, strict] = [] as Awaited<ReturnType<Sandbox["run"]>>[];
beforeAll(async () => {
  project.write("evmfill.config.ts", "export default { strict: true };");
  [lax, strict] = await Promise.all([project.run(`${FILL} --no-strict --output lax`), project.run(FILL)]);
});

test.each(DOUBTS)("%s is warned of, and fails a strict fill", (name, cause) => {
  expect(lax.stderr).toContain(`::${name}: ${cause}`);
  const failure = strict.stderr.split(/^FAIL /m).find((text) => new RegExp(`\\b${name}(\\[|\\n)`).test(text));
  expect(failure).toContain(cause);
});

test("warnings alone fail nothing, and sound tests get none", () => {
  expect([lax.status, strict.status]).toEqual([0, 1]);
  expect(lax.stderr + strict.stderr).not.toContain("sound.test.ts");
  const written = project
    .json("fixtures-out/.meta/index.json")
    .test_cases.map(({ id }: { id: string }) => id.split("::")[0]);
  expect(new Set(written)).toEqual(new Set(["tests/sound.test.ts"]));
});
