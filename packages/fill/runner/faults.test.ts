import { existsSync, readdirSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { type Running, Sandbox, storing } from "../../cli/testdata/sandbox.js";
import { packagePath } from "../../support/index.js";

const FILL = "fill --fork Berlin -m state_test";

function faulty(name: string, fault: string): string {
  return `stateTest("${name}").parametrize("n", [1, 2, 3]).define(${storing("n", "n", `if (n === 2) { ${fault} }`)});\n`;
}

describe("among faulty tests", () => {
  const project = new Sandbox({
    "tests/loops.test.ts": faulty("loops", "for (;;);"),
    "tests/dies.test.ts": [
      faulty("exits", "process.exit(0);"),
      faulty("signals", 'process.kill(process.pid, "SIGKILL");'),
      faulty("ends_thread", "process.reallyExit(0);"),
    ].join(""),
    "tests/wrong.test.ts": `\nstateTest("wrong").define(${storing(1, 2)});\nstateTest("lucky").xfail("why").define(${storing(1)});`,
    "tests/throws.test.ts": 'throw new Error("broken helper");',
    "tests/syntax.test.ts": "const = 1;",
    "tests/twice.test.ts": `stateTest("same").define(${storing(1)});\n`.repeat(2),
    "tests/open.test.ts": 'stateTest("forgotten").validFrom("Berlin");',
    "tests/brokenFiller.json": '{"a": ',
    "tests/names.test.ts": ["../../../../../../up", "a b", "a_b", "größe", "..", "x".repeat(300)]
      .map((name) => `stateTest("${name}").define(${storing(1)});`)
      .join("\n"),
  });
  let run: Running;
  beforeAll(async () => {
    run = await project.run(`${FILL} --timeout 5`);
  });

  test.each([
    ["loops.test.ts::loops[fork_Berlin-n_2]", /timed out after 5 s/],
    ["dies.test.ts::exits[fork_Berlin-n_2]", /process\.exit/],
    ["dies.test.ts::signals[fork_Berlin-n_2]", /kill its own process/],
    ["dies.test.ts::ends_thread[fork_Berlin-n_2]", /its worker exited/],
    [
      "wrong.test.ts::wrong[fork_Berlin]",
      /at tests\/wrong\.test\.ts:5\n.*npx fill 'tests\/wrong.test.ts::wrong\[fork_Berlin\]' --fork Berlin/s,
    ],
    ["wrong.test.ts::lucky[fork_Berlin]", /passed, but is marked xfail \(why\)/],
    ["throws.test.ts", /broken helper\n +at tests\/throws\.test\.ts:2/],
    ["syntax.test.ts", /syntax\.test\.ts:2/],
    ["twice.test.ts", /duplicate test name "same", on lines 2 and 5/],
    ["open.test.ts::forgotten", /line 2 never calls define/],
    ["brokenFiller.json", /brokenFiller\.json:1:/],
  ])("%s fails by name", (id, message) => {
    expect(run.stderr.split("FAIL ").find((failure) => failure.startsWith(`tests/${id}\n`))).toMatch(message);
  });

  test("the rest finish, and only they are written", () => {
    expect([run.status, run.lastLine]).toEqual([1, "14 passed, 11 failed, 0 skipped"]);
    expect(project.json("fixtures-out/.meta/index.json").test_count).toBe(14);
    expect(Object.keys(project.json("fixtures-out/state_tests/for_berlin/loops/loops.json"))).toHaveLength(2);
    expect(run.stderr).not.toMatch(/node_modules|dist\//);
  });

  test("odd names stay inside the output, and apart", () => {
    const names = readdirSync(project.path("fixtures-out/state_tests/for_berlin/names"));
    expect(names).toEqual(Array(6).fill(expect.stringMatching(/^\w[\w.]{1,200}\.json$/)));
    expect(readdirSync(project.root).sort()).toEqual(["fixtures-out", "tests"]);
  });

  test("the printed command runs one case again, and -x stops there", async () => {
    const ids = ["wrong", "lucky"].map((name) => `tests/wrong.test.ts::${name}[fork_Berlin]`);
    expect((await project.run("fill --fork Berlin -x -n 1", ...ids)).lastLine).toBe("0 passed, 2 failed, 0 skipped");
  });
});

describe("the previous output", () => {
  const waiting = 'console.error("waiting"); while (!existsSync("go"));';
  const project = new Sandbox({
    "tests/first.test.ts": `stateTest("first").define(${storing(1)});`,
    "large/large.test.ts": `stateTest("large").parametrize("n", [...Array(40).keys()]).define(${storing("n")});`,
    "held/held.test.ts": `import { existsSync } from "node:fs";
      stateTest("early").define(${storing(1)}); stateTest("held").define(${storing(1, 1, waiting)});`,
  });
  const leftovers = () => readdirSync(project.root).filter((name) => name.startsWith("."));
  let before: Record<string, string>;
  beforeAll(async () => {
    await project.run(FILL);
    before = project.contents("fixtures-out");
  });

  test.each(["SIGINT", "SIGKILL"] as const)("stays whole when a fill gets %s", async (signal) => {
    const run = project.start(`${FILL} held`);
    await run.shows("waiting");
    run.child.kill(signal);
    await run.ended;
    expect(run.status).not.toBe(0);
    expect(project.contents("fixtures-out")).toEqual(before);
    expect(leftovers()).toHaveLength(signal === "SIGKILL" ? 1 : 0);
  });

  test.skipIf(process.platform === "win32")("stays whole when the disk takes no more", async () => {
    const limited = ["-c", 'ulimit -f 32; exec "$@"', "sh", process.execPath, packagePath("bin/fill.js")];
    const { status, stderr } = await project.spawn("sh", [...limited, ...FILL.split(" ").slice(1), "large"]).ended;
    expect(stderr).toMatch(/^error: cannot write .*large\.json: the file is larger than the system allows\n$/);
    expect(status).toBe(1);
    expect(project.contents("fixtures-out")).toEqual(before);
    expect(leftovers()).toEqual([]);
  });

  test("gives way to whole fills only, when two run at once", async () => {
    const slow = project.start(`${FILL} held`);
    await slow.shows("waiting");
    expect((await project.run(`${FILL} large`)).status).toBe(0);
    expect(readdirSync(project.path("fixtures-out/state_tests/for_berlin"))).toEqual(["large"]);
    project.write("go", "");
    expect((await slow.ended).status).toBe(0);
    expect(readdirSync(project.path("fixtures-out/state_tests/for_berlin"))).toEqual(["held"]);
    expect(project.json("fixtures-out/.meta/index.json").test_count).toBe(2);
    expect(existsSync(project.path("fixtures-out/state_tests/for_berlin/held/held/early.json"))).toBe(true);
  });
});
