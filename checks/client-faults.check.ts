/** docs/client-faults.md has a row for each expected failure, and the row's test does show that fault. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { isInstallable } from "../packages/clients/index.js";
import { loadExpectedFailures, type RunReport } from "../packages/consume/index.js";
import { packagePath } from "../packages/support/index.js";
import { run, scratch, tallyOf } from "./support.js";

const rows = readFileSync(packagePath("docs/client-faults.md"), "utf8")
  .split(/^## /m)
  .slice(1)
  .flatMap((section) => {
    const client = section.slice(0, section.indexOf("\n"));
    const lines = section.split("\n").filter((line) => line.startsWith("|"));
    return lines.slice(2).map((line) => {
      const [, reason = "", test = "", fork = ""] = line.split("|").map((cell) => cell.trim());
      return { client, reason, test: test.replaceAll("`", ""), fork };
    });
  });
const shown = rows.filter(({ test }) => test !== "");
const clients = readdirSync(packagePath("packages/clients/assets/expected-failures")).map((name) =>
  name.replace(".yaml", ""),
);

it("the page lists every expected failure, and nothing else", () => {
  const listed = clients.flatMap((client) => loadExpectedFailures(client).map(({ reason }) => `${client}: ${reason}`));
  expect(rows.map(({ client, reason }) => `${client}: ${reason}`).sort()).toEqual(listed.sort());
});

const output = join(scratch(), "fixtures");
beforeAll(() => {
  const [tests, forks] = [new Set(shown.map(({ test }) => test)), new Set(shown.map(({ fork }) => fork))];
  const formats = ["-m", "state_test or blockchain_test"];
  expect(tallyOf(run("fill", [...tests, "--fork", [...forks].join(), ...formats, "--output", output])).failed).toBe(0);
});

it.each(clients)("each test that it names for %s shows its fault", (client) => {
  const entries = loadExpectedFailures(client);
  const index = JSON.parse(readFileSync(join(output, ".meta/index.json"), "utf8"));
  const cases: Parameters<(typeof entries)[number]["covers"]>[0][] = index.test_cases;
  // Every client runs state fixtures, so those come first.
  cases.sort((a, b) => Number(b.format === "state_test") - Number(a.format === "state_test"));
  const examples = shown
    .filter((row) => row.client === client)
    .map(({ reason, test, fork }) => {
      const entry = entries.find((each) => each.reason === reason);
      const example = cases.find(
        (each) => each.id.startsWith(`${test}[`) && each.fork.includes(fork) && entry?.covers(each),
      );
      expect(example, reason).toBeDefined();
      return { id: example?.id ?? "", reason };
    });
  if (!isInstallable(client)) return;
  const path = join(scratch(), "report.json");
  run("consume", [
    "direct",
    "--input",
    output,
    "--bin",
    client,
    "--json",
    path,
    ...examples.flatMap(({ id }) => ["--id", id]),
  ]);
  const { results }: RunReport = JSON.parse(readFileSync(path, "utf8"));
  const faultOf = (id: string) => results.find((each) => each.id === id && each.status === "skipped")?.expectedFailure;
  expect(examples.map(({ id }) => ({ id, reason: faultOf(id) }))).toEqual(examples);
});
