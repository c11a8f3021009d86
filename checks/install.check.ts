/** Installs the package as a user would, from a tarball and from a git URL, and uses it outside the checkout. */
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { consumeProgram } from "../packages/cli/consume/consume-program.js";
import { evmfillProgram } from "../packages/cli/evmfill/evmfill-program.js";
import { startAnvil } from "../packages/execute/testdata/local-node.js";
import { packagePath } from "../packages/support/index.js";
import { clientPath, type Outcome, run, scratch } from "./support.js";

const OPTIONAL = ["secp256k1", "solc"];

function succeed(cwd: string, command: string, ...args: string[]): string {
  const { status, stdout, stderr } = run(command, args, { cwd });
  expect(status, `${command} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** The tracked files as they are now, in a repository of their own: packing builds, and must not touch our dist/. */
function copyOfSources(): string {
  const copy = scratch();
  const files = succeed(packagePath(), "git", "ls-files", "-z").split("\0").filter(Boolean);
  for (const file of files) if (existsSync(packagePath(file))) cpSync(packagePath(file), join(copy, file));
  succeed(copy, "git", "init", "--quiet");
  succeed(copy, "git", "add", "--all");
  succeed(
    copy,
    "git",
    "-c",
    "user.name=check",
    "-c",
    "user.email=check@example.org",
    "commit",
    "--quiet",
    "-m",
    "Copy",
  );
  return copy;
}

const REJECTED_TRANSACTION = `import { stateTest, TransactionException } from "evmfill";
stateTest("too_little_gas").define(({ pre }) => ({
  tx: { sender: pre.fundEoa(), gasLimit: 20_999, error: TransactionException.INTRINSIC_GAS_TOO_LOW },
}));
`;

const SYNCED_BLOCK = `import { blockchainTest } from "evmfill";
blockchainTest("empty").verifySync().define(() => ({ blocks: [{}] }));
`;

/** A new project with the package installed, and the commands that have been run in it. */
class Installed {
  readonly root = join(scratch(), "a project");
  readonly used = new Set<string>();

  constructor(source: string, flags: string[] = []) {
    mkdirSync(this.root);
    writeFileSync(this.path("package.json"), '{ "private": true }');
    succeed(this.root, "npm", "install", "--save-dev", "--prefer-offline", "--no-audit", "--no-fund", ...flags, source);
  }

  path(name: string): string {
    return join(this.root, name);
  }

  /** A command line is split at spaces; further arguments are passed as they are. */
  attempt(commandLine: string, ...more: string[]): Outcome {
    const [program, ...args] = commandLine.split(" ");
    this.used.add(program === "fill" ? program : `${program} ${args[0]}`);
    return run(this.path(`node_modules/.bin/${program}`), [...args, ...more], { cwd: this.root });
  }

  run(commandLine: string, ...more: string[]): string {
    const { status, stdout, stderr } = this.attempt(commandLine, ...more);
    expect(status, `${commandLine}\n${stdout}${stderr}`).toBe(0);
    return stdout;
  }
}

/** A newcomer's first steps, and one use of each kind of asset. */
function takeFirstSteps(project: Installed): void {
  project.run("evmfill init");
  const filled = succeed(project.root, "npx", "--no", "--", "fill", "--fork", "Prague");
  expect(filled).toMatch(/\n15 passed, 0 failed, 0 skipped\n$/);
  expect(project.run("consume direct")).toMatch(/^[1-9]\d* passed, 0 failed, \d+ skipped\n$/m);

  writeFileSync(project.path("tests/rejected.test.ts"), REJECTED_TRANSACTION);
  project.run("fill tests/rejected.test.ts --fork Prague --shard 1/1 --output rejected");
  const onGeth = project.run("consume direct --input rejected --html report.html --bin", clientPath("evm"));
  expect(onGeth).toMatch(/^[23] passed, 0 failed, 0 skipped\n$/m);
  expect(readFileSync(project.path("report.html"), "utf8")).toContain("too_little_gas");

  cpSync(packagePath("tests/contracts"), project.path("contracts"), {
    recursive: true,
    filter: (path) => !path.endsWith(".ts"),
  });
  expect(project.run("evmfill build contracts/token.fe --output fe")).toContain("Compiled");
  expect(project.run("evmfill build contracts/proxy.sw --output sway")).toContain("Compiled");
}

async function useOtherCommands(project: Installed): Promise<void> {
  const fixture = (folder: string) => `rejected/${folder}/for_prague/rejected/too_little_gas.json`;
  expect(project.run("evmfill forks")).toContain("Amsterdam");
  expect(project.run("evmfill clients list")).toContain("geth");
  expect(project.run("evmfill evm-bytes 0x600160005500")).toContain("Op.SSTORE");
  project.run("evmfill check rejected");
  expect(project.run("evmfill merge rejected --output merged.tar.gz")).toContain("Merged 3 fixtures");
  expect(project.run("evmfill diff rejected merged.tar.gz")).toContain("3 unchanged");
  expect(project.run("evmfill import rejected --output imported")).toContain("2 the same, 0 differ");
  expect(project.run("evmfill statetest", fixture("state_tests"))).toContain('"pass": true');
  expect(project.run("evmfill blocktest", fixture("blockchain_tests"))).toContain('"pass": true');
  for (const command of ["engine", "rlp"]) {
    expect(project.run(`consume ${command} --input rejected --bin`, clientPath("geth"))).toMatch(
      /^1 passed, 0 failed/m,
    );
  }

  writeFileSync(project.path("tests/sync.test.ts"), SYNCED_BLOCK);
  project.run("fill tests/sync.test.ts --fork Prague --output sync");
  expect(project.run("consume sync --input sync --bin", clientPath("geth"))).toMatch(/^1 passed, 0 failed/m);

  project.run("fill tests/rejected.test.ts --fork Prague -m blockchain_test --evm-dump-dir dump");
  const input = "dump/rejected/too_little_gas/fork_Prague/block-0/input";
  const inputs = `--input.alloc ${input}/alloc.json --input.env ${input}/env.json --input.txs ${input}/txs.rlp`;
  expect(project.run(`evmfill t8n --state.fork Prague ${inputs} --output.result stdout`)).toContain('"rejected"');

  cpSync(packagePath("checks/testdata/releases/0.1.0/project/tests/static"), project.path("static"), {
    recursive: true,
  });
  project.run("fill static/taggedFiller.json --fork Prague -m state_test --optimize-gas");
  expect(project.run("evmfill apply-gas-limits --input optimize-gas-output.json")).toContain("1 changed");

  const mutated = project.attempt("evmfill mutate tests/istanbul --fork Prague --eip 1344 --html mutants.html");
  expect(mutated.stdout, mutated.stderr).toMatch(/[1-9]\d* killed, \d+ survived\n$/);
  expect(existsSync(project.path("mutants.html"))).toBe(true);

  expect(project.attempt("evmfill checklist --eip 1344").stdout).toMatch(/^missing +opcode\/test\/stack_overflow$/m);

  const anvil = await startAnvil();
  try {
    const executed = project.run("evmfill execute tests/istanbul -k tx_type_2 --rpc-endpoint", anvil.endpoint);
    expect(executed).toMatch(/^1 passed, 0 failed/m);
  } finally {
    anvil.stop();
  }
}

function expectClearErrorsWithoutAssets(project: Installed): void {
  for (const [asset, commandLine] of [
    ["support/assets/page.css", "consume direct --input rejected --html report.html"],
    ["clients/assets/reasons/geth.yaml", "consume direct --input rejected --bin geth"],
    ["lang/assets/standards/src5.sw", "evmfill build contracts/proxy.sw --output none"],
    ["lang/assets/std.fe", "evmfill build contracts/token.fe --output none"],
    ["fixtures/schemas/common.schema.json", "evmfill check rejected"],
  ] as const) {
    rmSync(project.path(`node_modules/evmfill/packages/${asset}`));
    const { status, stdout, stderr } = project.attempt(commandLine);
    expect(stdout + stderr).toContain(`${asset} is missing. Install the package again.`);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(status).toBe(1);
  }
}

test("from the tarball, without optional parts or install scripts: every command, types and plain vitest", async () => {
  const sources = copyOfSources();
  symlinkSync(packagePath("node_modules"), join(sources, "node_modules"), "junction");
  const packed = scratch();
  succeed(sources, "npm", "pack", "--pack-destination", packed);
  const project = new Installed(join(packed, readdirSync(packed)[0] as string), ["--ignore-scripts"]);
  for (const name of OPTIONAL) rmSync(project.path(`node_modules/${name}`), { recursive: true });
  takeFirstSteps(project);
  await useOtherCommands(project);
  const commands = [consumeProgram(), evmfillProgram()].flatMap((program) =>
    program.commands.map((command) => `${program.name()} ${command.name()}`),
  );
  expect([...project.used].sort()).toEqual(["fill", ...commands].sort());
  expect(project.run("vitest run")).toMatch(/[1-9]\d+ passed/);

  const tsc = packagePath("node_modules/.bin/tsc");
  succeed(project.root, tsc, "-p", ".");
  writeFileSync(
    project.path("tests/typo.test.ts"),
    'import { stateTest } from "evmfill";\nstateTest("a").validFrom("Prage");',
  );
  expect(run(tsc, ["-p", "."], { cwd: project.root }).stdout).toMatch(/typo\.test\.ts\(2,\d+\): error .*"Prage"/);

  expectClearErrorsWithoutAssets(project);
});

test("from a git URL", () => {
  takeFirstSteps(new Installed(`git+${pathToFileURL(copyOfSources()).href}`));
});
