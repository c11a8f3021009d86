/** The Fe and Sway compiler against things that we did not write: a published program, solc, anvil, viem and geth. */
import { type ChildProcess, spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { type Abi, createWalletClient, http, parseEventLogs, publicActions } from "viem";
import { foundry } from "viem/chains";
import { expect, it, onTestFinished } from "vitest";
import { getFork } from "../packages/forks/index.js";
import { ALICE, BOB, compileFiles, deployFiles, World } from "../packages/lang/contracts/testdata/harness.js";
import { PITFALLS } from "../packages/lang/contracts/testdata/pitfalls.js";
import type { CompiledContract } from "../packages/lang/index.js";
import { packagePath, readTextFile } from "../packages/support/index.js";
import { bytesToHex, type Hex, hexToBytes, MAX_UINT256, ZERO_ADDRESS } from "../packages/types/index.js";
import { clientPath, run, scratch, sharedPath } from "./support.js";

const FE_TOKEN = packagePath("tests/contracts/token.fe");
const VAULT = sharedPath("contracts/vault.fe");

it("vault.fe compiles unchanged, and behaves as it reads", async () => {
  const vault = await deployFiles({ [VAULT]: readTextFile(VAULT) });
  const { world, handle } = vault;
  const { logs } = world.send(handle.address, handle.calldata("deposit"), { value: 70n }).receipt;
  expect(logs.map((log) => ({ ...log, topics: log.topics.map(BigInt) }))).toEqual([
    handle.event("Deposited", { owner: ALICE, amount: 70 }),
  ]);
  vault.call("deposit", [], { value: 30n });
  expect([0, 101, 40].map((amount) => vault.call("withdraw", [amount]))).toEqual([
    "! VaultError::ZeroAmount",
    "! VaultError::InsufficientFunds",
    "()",
  ]);
  expect(vault.call("withdraw", [1], { from: BOB })).toBe("! VaultError::InsufficientFunds");
  expect([ALICE, BOB].map((owner) => vault.call("balanceOf", [owner]))).toEqual(["60", "0"]);
  // The program sends no ether back.
  expect(world.alloc.get(handle.address)?.balance).toBe(100n);
  expect(handle.calldata("withdraw", 0).slice(0, 10)).toBe("0x2e1a7d4d");
});

it.each([
  ["uses (ctx, mut store) {", "uses (ctx, store) {", "cannot change `store`"],
  ["uses (ctx, mut store, mut log)", "uses (ctx, mut store)", "the effect `log` is not declared"],
  ["Err(e) => { revert(e) }", "", "`Result::Err(_)` is not covered"],
])("vault.fe with %j as %j is refused", (good, bad, message) => {
  const file = join(scratch(), "vault.fe");
  writeFileSync(file, readTextFile(VAULT).replace(good, bad));
  const { status, stderr } = run("evmfill", ["build", file, "--output", scratch()]);
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
  expect(stderr).toMatch(/vault\.fe:\d+:\d+: /);
});

/** The page lost its line breaks. Each comment becomes one, and so does the space before each statement. */
function documentedToken(): string {
  const page = readTextFile(sharedPath("background/fe-erc20.txt"));
  const comment =
    /\/\/ if current .*?constants|\/\/ \}|\/\/.*?(?=mut store:|init\(|recv |Burn(From)? \{|fn spend|msg Erc|struct Transfer)/g;
  const statement =
    /const |let |assert\(|(approve|transfer|mint|burn)\(|auth\.|log\.|store\.\S+( spender\)\])? [-+]?= |true \}|(Symbol|Decimals) \{/;
  return page
    .slice(page.indexOf("const MINTER"), page.indexOf("// stubs"))
    .replace(comment, "\n")
    .replace(new RegExp(`(?<=[\\w)\\]}]) ?(?=${statement.source})`, "g"), "\n");
}

it("the token of Fe's documentation compiles without its stubs", async () => {
  const [compiled] = (await compileFiles({ "token.fe": documentedToken() })).contracts;
  const token = new World().deploy(compiled as CompiledContract, 100, ALICE);
  expect([
    token.call("transfer", [BOB, 30]),
    token.call("balanceOf", [BOB]),
    token.call("mint", [BOB, 1], { from: BOB }),
  ]).toEqual(["true", "30", '! Error("access denied: missing role")']);
});

it("the token agrees with its Solidity twin, in at most 1.5 times the gas", async () => {
  const fork = getFork("Shanghai");
  const files = Object.fromEntries([FE_TOKEN, join(FE_TOKEN, "../roles.fe")].map((path) => [path, readTextFile(path)]));
  const compiled = (await compileFiles(files, { fork })).contracts[0] as CompiledContract;
  const [ours, theirs] = [new World(fork), new World(fork)];
  const { handle } = ours.deploy(compiled, 1000);
  const twin = packagePath("tests/contracts/token_twin.sol");
  const { contracts } = await compileFiles({ [twin]: readTextFile(twin) }, { fork, optimize: true });
  expect(theirs.deploy(contracts[0] as CompiledContract, 1000).handle.address).toBe(handle.address);

  const words: Record<string, fc.Arbitrary<bigint>> = {
    address: fc.constantFrom(...[ALICE.address, ALICE.address, BOB.address, BOB.address, ZERO_ADDRESS].map(BigInt)),
    uint256: fc.oneof(
      { weight: 5, arbitrary: fc.bigInt(0n, 300n) },
      { weight: 1, arbitrary: fc.constantFrom(10n ** 6n, MAX_UINT256) },
    ),
    uint8: fc.bigInt(1n, 3n),
  };
  const call = fc.constantFrom(...compiled.functions).chain(({ name, selector, inputs }) =>
    fc.record({
      name: fc.constant(name),
      selector: fc.constant(selector),
      args: fc.tuple(...inputs.map(({ type }) => words[type] as fc.Arbitrary<bigint>)),
      from: fc.constantFrom(ALICE, BOB),
      damage: fc.constantFrom(...Array<string>(16).fill("none"), "short", "long", "dirty", "ether"),
    }),
  );
  const spent = new Map<string, { ours: number; theirs: number }>();
  const reverts = new Set<string>();
  for (const { name, selector, args, from, damage } of fc.sample(call, { seed: 11, numRuns: 4000, unbiased: true })) {
    const digits = args
      .map((arg) => (damage === "dirty" ? arg | (1n << 255n) : arg).toString(16).padStart(64, "0"))
      .join("");
    const data = `${selector}${digits}${damage === "long" ? "ff" : ""}`.slice(
      0,
      damage === "short" ? -2 : undefined,
    ) as Hex;
    const [a, b] = [ours, theirs].map((world) => {
      const { receipt, output } = world.send(handle.address, data, { from, value: damage === "ether" ? 1n : 0n });
      return {
        gas: Number(receipt.gasUsed),
        seen: { status: receipt.status, logs: receipt.logs, output: bytesToHex(output) },
      };
    });
    if (!a || !b) throw new Error("two worlds give two results");
    expect(a.seen, `${name}: ${data}`).toEqual(b.seen);
    if (!a.seen.status) reverts.add(a.seen.output.slice(0, 10));
    // The cost that every transaction pays would hide the difference.
    const intrinsic = fork.transactionIntrinsicCostCalculator()({ calldata: hexToBytes(data) });
    const sum = spent.get(name) ?? { ours: 0, theirs: 0 };
    if (a.seen.status) spent.set(name, { ours: sum.ours + a.gas - intrinsic, theirs: sum.theirs + b.gas - intrinsic });
  }
  const ratios = [...spent].map(([name, gas]) => [name, gas.ours / gas.theirs] as const);
  console.log(
    `Execution gas, Fe over optimised Solidity: ${ratios.map(([name, ratio]) => `${name} ${ratio.toFixed(2)}`).join(", ")}`,
  );
  // Every function succeeded, and every revert was seen: no data, a message, a panic and three custom errors.
  expect([ratios.length, reverts.size]).toEqual([compiled.functions.length, 6]);
  expect(ratios.filter(([, ratio]) => ratio > 1.5)).toEqual([]);
});

it.each(PITFALLS)("$name gives $result on geth", async ({ name, text, result }) => {
  const { compiled, handle, storage } = await deployFiles({ [name]: text });
  const word = (value: bigint) => `0x${value.toString(16).padStart(64, "0")}`;
  const slots = Object.fromEntries([...storage].map((pair) => pair.map(word)));
  const genesis = join(scratch(), "genesis.json");
  const forks = "homestead eip150 eip155 eip158 byzantium constantinople petersburg istanbul berlin london".split(" ");
  const config = {
    ...Object.fromEntries(forks.map((fork) => [`${fork}Block`, 0])),
    ...{ chainId: 1, terminalTotalDifficulty: 0, shanghaiTime: 0 },
  };
  const alloc = { [handle.address]: { balance: "0x0", code: bytesToHex(compiled.runtimeCode), storage: slots } };
  writeFileSync(genesis, JSON.stringify({ config, alloc, gasLimit: "0x1000000", difficulty: "0x0" }));
  const call = ["--receiver", handle.address, "--input", handle.calldata("run")];
  const { stdout, stderr } = run(clientPath("evm"), ["run", "--prestate", genesis, ...call]);
  const words = (result.match(/\w+/g) ?? []).map((item) => BigInt({ true: 1, false: 0 }[item] ?? item));
  expect(stdout.trim(), stderr).toBe(`0x${words.map((value) => word(value).slice(2)).join("")}`);
});

function listeningUrl(anvil: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let printed = "";
    anvil.stdout?.on("data", (chunk) => {
      printed += chunk;
      const [, address] = /Listening on (\S+)\s/.exec(printed) ?? [];
      if (address) resolve(`http://${address}`);
    });
    anvil.on("error", reject).on("exit", () => reject(new Error(`anvil ended:\n${printed}`)));
  });
}

it("viem deploys the guest book to anvil, signs it and reads it back, from the built files alone", async () => {
  const folder = scratch();
  expect(run("evmfill", ["build", "tests/contracts/guest_book.fe", "--output", folder]).status).toBe(0);
  const abi = JSON.parse(readFileSync(join(folder, "GuestBook/GuestBook_abi.json"), "utf8")) as Abi;
  const bytecode: Hex = `0x${readFileSync(join(folder, "GuestBook/GuestBook.bin"), "utf8")}`;

  const anvil = spawn(process.execPath, [
    packagePath("node_modules/@foundry-rs/anvil/bin.mjs"),
    "--host",
    "127.0.0.1",
    "--port",
    "0",
  ]);
  onTestFinished(() => void anvil.kill());
  const client = createWalletClient({
    chain: foundry,
    transport: http(await listeningUrl(anvil)),
    pollingInterval: 50,
  }).extend(publicActions);
  const [account = ZERO_ADDRESS] = await client.getAddresses();
  const { contractAddress } = await client.waitForTransactionReceipt({
    hash: await client.deployContract({ abi, bytecode, account }),
  });
  const book = { abi, address: contractAddress ?? ZERO_ADDRESS };
  const message = "Grüße from a client library, in more than one word";
  const hash = await client.writeContract({ ...book, functionName: "sign", args: [message], account });
  const { logs } = await client.waitForTransactionReceipt({ hash });
  expect(parseEventLogs({ abi, logs })).toMatchObject([{ eventName: "Signed", args: { guest: account, message } }]);
  expect(await client.readContract({ ...book, functionName: "messageOf", args: [account] })).toBe(message);
  expect(await client.readContract({ ...book, functionName: "guestCount" })).toBe(1n);
});

it("geth passes the contracts' tests and the token's benchmark", () => {
  const fills = [
    ["tests/contracts", "--fork", "Constantinople,Amsterdam"],
    ["packages/fill/contracts/testdata/tests.fe", "--fork", "Constantinople,Osaka"],
    ["tests/benchmark/contracts", "--fork", "Osaka", "--gas-benchmark-values", "2"],
  ];
  for (const args of fills) {
    const output = scratch();
    for (const { status, stdout, stderr } of [
      run("fill", [...args, "--output", output]),
      run("consume", ["direct", "--input", output, "--bin", clientPath("evm")]),
    ]) {
      expect(status, stdout + stderr).toBe(0);
      expect(stdout).toMatch(/[1-9]\d* passed, 0 failed/);
    }
  }
});
