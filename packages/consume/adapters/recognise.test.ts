/** Older builds of clients, played by scripts that print what their documentation and source say they print. */
import { expect, test } from "vitest";
import { samples, Workspace } from "../testdata/workspace.js";

const { load } = samples("state");
const chain = samples("blockchain").load;
const GTEST = JSON.stringify({
  testsuites: [
    {
      testsuite: [
        { name: "t/good", status: "RUN", result: "COMPLETED" },
        { name: "t/bad", status: "RUN", result: "COMPLETED", failures: [{ failure: "wrong root" }] },
        { name: "t/left", status: "RUN", result: "SKIPPED" },
      ],
    },
  ],
});

function outcomesOn(script: string, cases: object) {
  const run = new Workspace({ "a.json": cases, client: `#!/bin/sh\ncase "$*" in\n${script}\nesac\n` }).consume(
    "direct --input a.json --bin ./client --max-traces 0",
  );
  return { client: run.report().clients[0]?.name, ...run.outcomes() };
}

test.each([
  [
    "evmone",
    `--version) echo evmone-statetest 0.23.0;;\n*) echo '${GTEST}' > "\${2#*json:}"; exit $(grep -c t/bad "$1");;`,
  ],
  [
    "besu",
    `--version) echo Besu evm 25.1.0;;
     state-test*) echo '{"test":"t/good","pass":true}'; echo '{"test":"t/bad","pass":false,"validationError":"wrong root"}';;`,
  ],
  [
    "nethtest",
    `--version) echo 1.31.0;;
     --input*) echo '[{"name":"good_d0g0v0_","pass":true},{"name":"bad_d0g0v0_","pass":false,"error":"wrong root"}]';;`,
  ],
  [
    "nethtest",
    `--version) echo 1.37.0-rc+${"a".repeat(40)};;\n--help) echo --stateTest;;
     --stateTest*) echo '[{"name":"t/good","pass":true},{"name":"t/bad","pass":false,"error":"wrong root"}]';;`,
  ],
])("%s is recognised, and its state verdicts are read (%#)", (client, script) => {
  expect(outcomesOn(script, { "t/good": load, "t/bad": load, "t/left": load })).toEqual({
    client,
    "t/good": "passed",
    "t/bad": "failed: wrong root",
    "t/left": expect.stringMatching(/^failed: the client gave no result/),
  });
});

test.each([
  ["besu", "Besu evm 25.1.0", "Passed: 1\\nFailed: 0", "Passed: 0\\nFailed: 0"],
  ["nethtest", "1.31.0", "good PASS", "bad FAIL"],
])("an older %s's text summary of a blockchain test is read", (client, version, pass, failure) => {
  const script = `--version) echo ${version};;\n*.json) for file; do :; done
    if grep -q good "$file"; then printf '${pass}\\n'; else printf '${failure}\\n'; fi;;`;
  expect(outcomesOn(script, { good: chain, bad: chain })).toEqual({
    client,
    good: "passed",
    bad: expect.stringMatching(/^failed/),
  });
});
