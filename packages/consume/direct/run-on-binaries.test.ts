import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { expect, test, vi } from "vitest";
import { samples, testdata, Workspace } from "../testdata/workspace.js";

const { load, rejected } = samples("state");
const FAKE = `"${process.execPath}" "${testdata("fake-geth.mjs")}" "$@"`;

function spaceWith(cases: object, files = {}): Workspace {
  return new Workspace({ "a.json": cases, evm: `#!/bin/sh\nexec ${FAKE}\n`, ...files });
}

const named = (ids: string[], fixture = load) => Object.fromEntries(ids.map((id) => [id, fixture]));
const numbered = (count: number) => named(Array.from({ length: count }, (_, index) => `case ${index}`));
const DIRECT = "direct --input a.json --bin ./evm --max-traces 0 -n 1";

/** Those of the hanging client and its child. A killed orphan may linger as a zombie. */
function livingProcesses(space: Workspace): string[] {
  const pids = space.read("pids").trim().replaceAll("\n", ",");
  const { stdout, error } = spawnSync("ps", ["-o", "stat=", "-p", pids], { encoding: "utf8" });
  if (error) throw error;
  return stdout.split("\n").filter((state) => /^\s*[^Z\s]/.test(state));
}

test("a case passes only on one explicit pass, and a client's trouble fails only the case that causes it", () => {
  const space = spaceWith(
    named(["a", "crash", "rubbish", "nothing", "omitted", "twice", "truthy", "other root", "exit 3", "z"]),
  );
  expect(space.consume(DIRECT).outcomes()).toEqual({
    a: "passed",
    crash: "failed: the client was killed by SIGKILL",
    rubbish: expect.stringMatching(/^failed: the client printed no result:\n.*<<< rubbish >>>$/),
    nothing: "failed: the client printed nothing",
    omitted: expect.stringMatching(/^failed: the client gave no result for this case/),
    twice: "failed: first try",
    truthy: expect.stringMatching(/^failed/),
    "other root": expect.stringMatching(/^failed: post state root mismatch: got 0x2222/),
    "exit 3": expect.stringMatching(/^failed: the client exited with code 3/),
    z: "passed",
  });
  expect(space.leftovers()).toEqual([]);
});

test("a client that hangs is killed with its children", async () => {
  const space = spaceWith(named(["hang"]));
  expect(space.consume(`${DIRECT} --timeout 3`).outcomes()).toEqual({ hang: "failed: the client timed out after 3 s" });
  await vi.waitFor(() => expect(livingProcesses(space)).toEqual([]), 10_000);
});

test("a client that only ever hangs is given up on", () => {
  const space = spaceWith(numbered(50), {
    evm: '#!/bin/sh\n[ "$1" = --version ] && exec echo evm version 0\n[ "$2" = --help ] || sleep 600\n',
  });
  const outcomes = Object.values(space.consume(`${DIRECT} --timeout 0.1`).outcomes());
  expect(outcomes.filter((outcome) => outcome.startsWith("failed: not run: the client timed out"))).toHaveLength(46);
});

test("Ctrl-C leaves no process and no temporary folder", async () => {
  const space = spaceWith(named(["hang"]), { pids: "" });
  const child = space.start(...DIRECT.split(" "));
  await vi.waitUntil(() => space.read("pids") !== "", 60_000);
  expect(space.leftovers()).not.toEqual([]);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  expect(space.leftovers()).toEqual([]);
  await vi.waitFor(() => expect(livingProcesses(space)).toEqual([]), 10_000);
});

test("a missing or unknown client fails its cases, and the others run", () => {
  const space = spaceWith({ load }, { other: "#!/bin/sh\necho hello\n" });
  const { results } = space.consume(`${DIRECT} --bin ./absent --bin ./other --bin ./evm`).report();
  expect(results.map(({ client, status, message }) => [client, message ?? status])).toEqual([
    ["./absent", "./absent could not be started: no such file"],
    ["./other", expect.stringMatching(/is not geth's evm.*printed:\nhello/)],
    ["geth", "passed"],
    ["geth-2", "passed"],
  ]);
});

test("a long run keeps one process alive, and falls back if a wrapper hides standard input", () => {
  const space = spaceWith(numbered(500));
  expect(space.consume(DIRECT).lastLine).toBe("500 passed, 0 failed, 0 skipped");
  expect(space.read("starts")).toBe("--version\nfile\nstatetest\n");
  space.write("evm", `#!/bin/sh\nexec ${FAKE} < /dev/null\n`);
  expect(space.consume(DIRECT).lastLine).toBe("500 passed, 0 failed, 0 skipped");
});

test("the reason for a rejection is matched, an unmapped one is shown as such, and users can map it", () => {
  const cases = named(["says intrinsic gas too low", "says nonce too low", "says no fuel", "accepted"], rejected);
  const space = spaceWith(cases, { "reasons/geth.yaml": "TransactionException.INTRINSIC_GAS_TOO_LOW: /no f\\w+/" });
  expect(space.consume(DIRECT).outcomes()).toEqual({
    "says intrinsic gas too low": "passed",
    "says nonce too low": expect.stringContaining("but was rejected as TransactionException.NONCE_MISMATCH_TOO_LOW"),
    "says no fuel": expect.stringMatching(/^failed: .* with an unmapped message: no fuel$/),
    accepted: expect.stringMatching(/^failed: .* but was accepted$/),
  });
  expect(space.consume(`${DIRECT} --reasons reasons`).outcomes()["says no fuel"]).toBe("passed");
  expect(space.consume(`${DIRECT} --no-strict-reasons`)).toMatchObject({
    lastLine: "3 passed, 1 failed, 0 skipped",
    stderr: expect.stringContaining("WARNING says no fuel"),
  });
});

test("a reason that the client does not give shows in every report", () => {
  const space = spaceWith(named(["says "], rejected));
  const { stdout, stderr, report } = space.consume(`${DIRECT} --junit junit.xml --html page.html`);
  const warning = "was not compared with TransactionException.INTRINSIC_GAS_TOO_LOW: the client gave none";
  expect(report().results).toMatchObject([{ status: "passed", reasonNotCompared: true }]);
  for (const text of [stderr, space.read("junit.xml"), space.read("page.html")]) expect(text).toContain(warning);
  for (const text of [stdout, space.read("page.html")]) expect(text).toContain("Passed 1 on geth with the reason");
});

test("an expected failure is skipped, one that passes is reported, and another failure of its case still fails", () => {
  const known = "- { id: [twice, fine, other root], message: first try, reason: a known bug }";
  const run = spaceWith(named(["twice", "fine", "other root"]), { "known.yaml": known }).consume(
    `${DIRECT} --expected-failures known.yaml`,
  );
  expect(run.stdout).toContain("UNEXPECTED PASS fine on geth");
  expect(run.stdout).toContain("Skipped 1 on geth: expected failure: a known bug");
  expect(run.lastLine).toBe("1 passed, 1 failed, 1 skipped");
});
