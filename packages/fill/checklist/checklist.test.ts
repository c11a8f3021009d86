import { expect, test } from "vitest";
import { Sandbox, storing } from "../../cli/testdata/sandbox.js";
import { getEip } from "../../forks/index.js";
import { parseChecklistItem } from "./items.js";
import { sectionsOf } from "./sections.js";

test.each([
  [7939, ["opcode"]],
  [7951, ["precompile"]],
  [7825, ["new_transaction_validity_constraint"]],
  [7934, ["block_level_constraint"]],
  [7843, ["opcode", "block_header_field"]],
  [7976, ["gas_cost_changes", "modified_transaction_validity_constraint"]],
  [8282, ["system_contract", "execution_layer_request"]],
])("EIP-%i calls for %j", (number, sections) => {
  expect(sectionsOf(getEip(`EIP${number}`))).toEqual(["general", ...sections]);
});

test("an id must be an item, or end where a part of one does", () => {
  expect(parseChecklistItem("opcode/test/gas_usage", "id")).toBe("opcode/test/gas_usage");
  expect(() => parseChecklistItem("opcode/test/gas", "id")).toThrow("no checklist item");
  expect(() => parseChecklistItem("opcode/test/stack_overflo", "id")).toThrow('"opcode/test/stack_overflow"?');
});

const GAS = "gas_cost_changes/test";

test("a user's EIP: claims of tests, cases and other folders, notes, and what is left", async () => {
  const project = new Sandbox({
    "evmfill.config.ts": `import { defineEip, defineFork } from "evmfill";
      defineFork("Draft", { parent: "Osaka", eips: [defineEip(9999, { gas: { low: 7 } })] });`,
    "tests/eip9999_low/a.test.ts": `import { param } from "evmfill";
      stateTest("whole").checklist("${GAS}/gas_updates_measurement").define(${storing(1)});
      stateTest("skipped").skip().checklist("${GAS}/out_of_gas").define(${storing(1)});
      stateTest("of_another").referenceSpec(7939).checklist("${GAS}/out_of_gas").define(${storing(1)});
      stateTest("row").parametrize("n", [param(1, { marks: { checklist: ["${GAS}/fork_transition/after"] } })])
        .define(${storing(1)});`,
    "tests/other/b.test.ts": `stateTest("far").checklist(["${GAS}/fork_transition"], { eip: 9999 }).define(${storing(1)});`,
    "tests/eip_checklist_not_applicable.txt": "# For all EIPs\r\ngeneral = No client has it\r\n",
    "tests/eip9999_low/eip_checklist_external_coverage.txt": "general/code_coverage/test_coverage = By vitest",
  });
  const { stdout, status } = await project.run("evmfill checklist --eip 9999 -n 1");
  expect(stdout).toMatch(/^covered +\S+transition\/after\n +tests\/eip9999_low\/a.test.ts::row and 1 more$/m);
  expect(stdout).toMatch(/^covered elsewhere +\S+test_coverage\n +By vitest$/m);
  expect(stdout).toMatch(/^missing +\S+out_of_gas\n +One gas short/m);
  expect(stdout).toContain("EIP-9999: 3 covered, 1 covered elsewhere, 3 not applicable, 1 missing\n");
  expect(status).toBe(1);

  project.write("tests/eip9999_low/eip_checklist_not_applicable.txt", `${GAS}/fork_transition/before = From genesis`);
  expect((await project.run("evmfill checklist --eip 9999 -n 1")).stdout).toMatch(/^not applicable +\S+before$/m);

  project.write("tests/eip9999_low/eip_checklist_not_applicable.txt", `\n${GAS}/out_of_gas`);
  expect((await project.run("evmfill checklist --eip 9999 -n 1")).stderr).toMatch(
    /applicable.txt:2: expected an item's id/,
  );
});
