import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { Sandbox } from "../../cli/testdata/sandbox.js";
import type { PreAllocGroupJson } from "../../fixtures/index.js";

const FILL = "fill --fork Prague --generate-pre-alloc-groups";
const GROUPS = "blockchain_tests_engine_x/pre_alloc";

// Every case has the same sender, and one contract at an address of its own.
const placing = `const placing = (test, address, code = Op.STOP, post = {}) =>
  test.preAllocMutable().define(({ pre }) => ({ tx: { sender: pre.fundEoa(), to: pre.deployContract({ address, code }) }, post }));`;
const project = new Sandbox({
  "tests/a.test.ts": `${placing}
    placing(stateTest("first"), 0x1000);
    placing(stateTest("\u{ff5e}"), 0x2000);
    placing(stateTest("\u{1f600}"), 0x3000);
    placing(stateTest("low"), 0xf0);
    placing(stateTest("coinbase"), "0x2adc25665018aa1fe0e6bc666dac8fc2697ff9ba");
    placing(stateTest("separate").preAllocGroup("separate"), 0x4000);
    stateTest("derived").define(({ pre }) => ({ tx: { sender: pre.fundEoa() } }));`,
  "tests/b.test.ts": `${placing}
    placing(stateTest("separate").preAllocGroup("separate"), 0x4000);
    const salted = (name, salt) => stateTest(name).preAllocGroup(salt);
    placing(salted("callee", "call"), 0x1000);
    placing(salted("caller", "call"), 0x2000, Op.CALL({ address: 0x1000 }));
    placing(salted("present", "post"), 0x1000);
    placing(salted("expects_absence", "post"), 0x2000, Op.STOP, { "0x0000000000000000000000000000000000001000": null });
    salted("keeps", "removal").define(({ pre }) => ({ tx: { sender: pre.fundEoa() } }));
    salted("removes", "removal").preAllocMutable().define(({ pre }) => {
      pre.set("0x00000000219ab540356cbb839cbe05303d7705fa", null);
      return { tx: { sender: pre.fundEoa() } };
    });`,
});

let groups: PreAllocGroupJson[];
const nameOf = (id: string) => id.replace(/.*::|\[.*/g, "");
const membersWith = (name: string) =>
  groups.map(({ testIds }) => testIds.map(nameOf)).filter((names) => names.includes(name));

beforeAll(async () => {
  const fill = await project.run(`${FILL} -n 1 --output whole`);
  expect(fill.lastLine, fill.stdout + fill.stderr).toBe("14 passed, 0 failed, 0 skipped");
  groups = readdirSync(project.path(`whole/${GROUPS}`)).map((name) => project.json(`whole/${GROUPS}/${name}`));
}, 120_000);

test("cases that cannot meet each other's accounts share a group, named after its ids in code point order", () => {
  expect(membersWith("first")).toEqual([["derived", "first", "\u{ff5e}", "\u{1f600}"]]);
  const group = groups.find(({ testCount }) => testCount === 4) as PreAllocGroupJson;
  expect(Object.keys(group).join(" ")).toBe("testIds network chainId groupHash pre genesis preAccountCount testCount");
  expect(group.groupHash).toBe(`0x${createHash("sha256").update(group.testIds.join("\n")).digest("hex").slice(0, 16)}`);
  // Five system contracts, the sender, and three contracts.
  expect(group).toMatchObject({ chainId: "0x01", preAccountCount: 9 });
});

test.each(["low", "coinbase", "caller", "expects_absence", "removes"])(
  "the case %s is packed with no other",
  (name) => {
    expect(membersWith(name)).toEqual([[name]]);
  },
);

test("separate cases of one title stay apart", () => {
  expect(membersWith("separate")).toEqual([["separate"], ["separate"]]);
});

test("packing does not depend on workers or shards", async () => {
  await Promise.all([1, 2].map((i) => project.run(`${FILL} -n ${i} --shard ${i}/2 --output s${i}`)));
  await project.run("evmfill merge s1 s2 --output merged");
  expect(project.contents("merged")).toEqual(project.contents("whole"));
});
