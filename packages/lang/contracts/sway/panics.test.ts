import { describe, expect, it } from "vitest";
import { getFork } from "../../../forks/index.js";
import { bytesToHex } from "../../../types/index.js";
import type { CompileOptions } from "../compile.js";
import { compileFiles, deployFiles } from "../testdata/harness.js";

const ERRORS =
  '#[error_type] enum Fault { #[error(m = "plain fault")] Plain: (), #[error(m = "rich fault")] Rich: (u64, u64) }';
const KINDS = ['"a literal"', "Fault::Plain", "Fault::Rich((a, 2))", "unknown"];

function source(attribute = ""): string {
  return `contract;
${ERRORS}
fn elsewhere() { panic Fault::Plain; }
impl Contract {
  ${attribute && `#[log_panic_values(${attribute})]`} fn run(kind: u8, a: u64) {
    let unknown = if a > 0 { Fault::Rich((a, 3)) } else { Fault::Plain };
    match kind {
${KINDS.map((kind, index) => `      ${index} => panic ${kind},`).join("\n")}
      _ => elsewhere(),
    }
  }
}`;
}

/** What each kind of panic reports, when the setting that applies is the key. */
const REPORTS = {
  always: [false, true, true, true],
  only_non_unit: [false, false, true, true],
  never: [false, false, false, false],
};
type Setting = keyof typeof REPORTS;

const OPTIONS: [Partial<CompileOptions>, Setting][] = [
  [{}, "always"],
  [{ release: true }, "only_non_unit"],
  [{ release: true, logPanicValues: "always" }, "always"],
  [{ logPanicValues: "only_non_unit" }, "only_non_unit"],
  [{ logPanicValues: "never" }, "never"],
];

describe.each(OPTIONS)("built with %j", (options, option) => {
  it.each<[string, Setting]>([
    ["", option],
    ["always", "always"],
    ["only_non_unit", "only_non_unit"],
    ["never", "never"],
    ["never_if_only_non_unit", option === "always" ? "always" : "never"],
  ])("and the attribute '%s', each kind of panic logs as under %s", async (attribute, setting) => {
    const { world, handle, compiled } = await deployFiles({ "main.sw": source(attribute) }, options);
    const outputs = [0, 1, 2, 3, 4].map((kind) => world.send(handle.address, handle.calldata("run", kind, 7)).output);
    const encoded = (...words: number[]) => `0x${words.map((value) => value.toString(16).padStart(64, "0")).join("")}`;
    const values = ["", encoded(0, 0, 0), encoded(1, 7, 2), encoded(1, 7, 3), encoded(0, 0, 0)];
    // The attribute does not reach into the function that is called.
    const logs = [...REPORTS[setting], REPORTS[option][1]];
    expect(outputs.map((output) => bytesToHex(output.subarray(4)))).toEqual(
      values.map((value, kind) => (logs[kind] ? value : "0x")),
    );
    expect(outputs.map((output) => compiled.errorCodes[bytesToHex(output.subarray(0, 4))])).toMatchObject([
      { file: "main.sw", line: 8, column: 12, message: "a literal" },
      { line: 9, column: 12, message: "plain fault", variant: "Fault::Plain" },
      { line: 10, column: 12, message: "rich fault", variant: "Fault::Rich" },
      { line: 11, column: 12, message: null },
      { line: 3, column: 18, message: "plain fault" },
    ]);
  });
});

it("decodes a panic with its value and its position", async () => {
  const contract = await deployFiles({ "decoded.sw": source() });
  expect([0, 3].map((kind) => contract.call("run", [kind, 7]))).toEqual([
    '! panic "a literal" at decoded.sw:8:12',
    '! panic Fault::Rich(7, 3) "rich fault" at decoded.sw:11:12',
  ]);
});

it("keeps messages out of the code", async () => {
  const code = async (text: string) => (await compileFiles({ "main.sw": text })).contracts[0]?.initCode;
  expect(await code(source().replaceAll("fault", "much longer text").replace("a literal", ""))).toEqual(
    await code(source()),
  );
});

it("still runs the arguments of a value that it does not log", async () => {
  const text = `contract; ${ERRORS} impl Contract { fn run(a: u64) { panic Fault::Rich((1 / a, 0)); } }`;
  expect((await deployFiles({ "main.sw": text }, { logPanicValues: "never" })).call("run", [0])).toBe("! Panic(0x12)");
});

describe.each(["Constantinople", "Osaka"])("in a release build for %s", (name) => {
  async function size(...bodies: string[]): Promise<number> {
    const functions = bodies.map(
      (body, index) => `#[log_panic_values(never_if_only_non_unit)] fn f${index}(a: u64, bad: bool) { ${body} }`,
    );
    const text = `contract; ${ERRORS} impl Contract { ${functions.join(" ")} }`;
    return (await compileFiles({ "main.sw": text }, { release: true, fork: getFork(name) })).contracts[0]?.runtimeCode
      .length as number;
  }

  it.each(KINDS.slice(0, 3))("panic %s adds at most 16 bytes", async (kind) => {
    const [bare, guarded] = [`panic ${kind};`, `if bad { panic ${kind}; }`];
    const added = [
      (await size(bare)) - (await size("")),
      (await size(bare, bare)) - (await size(bare, "")),
      (await size(guarded)) - (await size("if bad { }")),
      (await size(guarded, guarded)) - (await size(guarded, "")),
    ];
    expect(Math.min(...added)).toBeGreaterThan(0);
    expect(Math.max(...added)).toBeLessThanOrEqual(16);
  });
});

it("warns of the attribute on a function with no panic", async () => {
  const text = source("never").replace(
    "fn elsewhere",
    "#[log_panic_values(always)] fn idle() { elsewhere() }\nfn elsewhere",
  );
  const { warnings } = await compileFiles({ "main.sw": text });
  expect(warnings).toEqual([
    expect.stringContaining("main.sw:3:3: `log_panic_values` has no effect, since `idle` holds no `panic`"),
  ]);
});
