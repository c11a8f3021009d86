/** `evmfill t8n` beside geth's, on input as people write it: geth's own cases, and fields left out or added. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { allocToJson } from "../packages/fixtures/index.js";
import { getFork } from "../packages/forks/index.js";
import { clientPath, oneIn, run, scratch } from "./support.js";
import { differences, onGeth, onOurs, type Request, tracesOnBoth } from "./t8n-comparison.js";

/** Blob gas on a fork without blobs, and a division by a gas limit of zero. There is no result to follow. */
const CRASHES_GETH = /^env (with currentExcessBlobGas|(without|null) parentGasLimit)$/;

/** Where geth refuses the input, a warning counts as agreement. */
function disagreements(what: string, request: Request): string[] {
  const warnings: string[] = [];
  const ours = onOurs(request, undefined, (fault) => warnings.push(fault));
  const geth = onGeth(request);
  if (geth === "panic") return CRASHES_GETH.test(what) ? [] : ["geth crashes"];
  if (geth === 10 && warnings.length > 0) return [];
  return [...differences(ours, geth), ...warnings];
}

describe("geth's cmd/evm/testdata", () => {
  const version = /version (\d+\.\d+\.\d+)/.exec(run(clientPath("evm"), ["--version"]).stdout)?.[1];
  const module = run("go", ["mod", "download", "-json", `github.com/ethereum/go-ethereum@v${version}`], {
    cwd: scratch(),
  });
  const testdata = join(JSON.parse(module.stdout).Dir, "cmd/evm/testdata");

  /** The forks on which geth's tests and notes run each folder. */
  const FORKS: Record<string, number[]> = {
    Frontier: [1],
    Byzantium: [1, 5],
    Istanbul: [2],
    Berlin: [3, 4, 8, 14, 23],
    London: [9, 10, 11, 12, 13, 14, 19],
    ArrowGlacier: [19],
    GrayGlacier: [19],
    Paris: [24, 25, 32],
    Shanghai: [26],
    Cancun: [28, 29, 30, 31],
    Prague: [33],
    Osaka: [34, 35],
  };
  const NOT_APPLICABLE: Record<string, number[]> = {
    "the DAO fork, which evmfill does not have": [7],
    "input of evm t9n": [15, 16, 17, 18],
    "input of evm b11r": [20, 21, 22, 27],
  };

  it("has no folder that is neither run nor excused", () => {
    const listed = new Set([...Object.values(FORKS), ...Object.values(NOT_APPLICABLE)].flat().map(String));
    const folders = readdirSync(testdata).filter(
      (name) => /^\d+$/.test(name) || existsSync(join(testdata, name, "env.json")),
    );
    expect(folders.sort()).toEqual([...listed].sort());
  });

  const cases = Object.entries(FORKS).flatMap(([fork, folders]) =>
    folders.flatMap((folder) => {
      const files = (pattern: RegExp) => readdirSync(join(testdata, `${folder}`)).filter((name) => pattern.test(name));
      return files(/^env/).flatMap((env) => files(/txs/).map((txs) => [folder, env, txs, fork] as const));
    }),
  );

  it.each(cases)("%s with %s and %s on %s", (folder, env, txs, fork) => {
    const read = (name: string) => JSON.parse(readFileSync(join(testdata, `${folder}`, name), "utf8"));
    const json = { alloc: read("alloc.json"), env: read(env), [txs.endsWith(".rlp") ? "txsRlp" : "txs"]: read(txs) };
    const request = { json, fork, reward: "128" };
    const output = onOurs(request);
    expect(differences(output, onGeth(request))).toEqual([]);
    if (typeof output !== "object") return;
    const { ours, geth } = tracesOnBoth(request);
    expect(ours).toEqual(geth);
  });
});

type Json = Record<string, unknown>;

const word = (byte: string) => `0x${byte.repeat(32)}`;
const SENDER = "0xa94f5374fce5edbc8e2a8697c15331677e6ebf0b";
const CONTRACT = `0x${"c0".repeat(20)}`;
const WITHDRAWAL = { index: "0x1", validatorIndex: "0x2", address: SENDER, amount: "0x3" };
const OMMER = { delta: 1, address: CONTRACT };
const CURRENT = {
  currentCoinbase: `0x${"cb".repeat(20)}`,
  currentGasLimit: "0xffffff",
  currentNumber: "0x5",
  currentTimestamp: "0x20",
};
const OPTIONAL = {
  ...{ currentDifficulty: "0x20000", currentRandom: word("11"), currentBaseFee: "0x7", currentExcessBlobGas: "0x0" },
  ...{ withdrawals: [WITHDRAWAL], parentBeaconBlockRoot: word("22"), slotNumber: "0x9", ommers: [OMMER] },
  blockHashes: { 4: word("33") },
};
const PARENT = {
  ...{ parentDifficulty: "0x30000", parentTimestamp: "0x10", parentUncleHash: word("44"), parentBaseFee: "0x8" },
  ...{
    parentGasUsed: "0x10",
    parentGasLimit: "0xffffff",
    parentExcessBlobGas: "0x200000",
    parentBlobGasUsed: "0x20000",
  },
};
/** Stores DIFFICULTY and GASPRICE. */
const ACCOUNT = { balance: "0x1", nonce: "0x1", code: "0x446001553a600255", storage: { "0x03": "0x04" } };
const LEGACY = {
  ...{ type: "0x0", nonce: "0x0", gas: "0xfffff", gasPrice: "0x20", to: CONTRACT, value: "0x1", input: "0x01" },
  ...{ v: "0x0", r: "0x0", s: "0x0", secretKey: "0x45a915e4d060149eb4365960e6a7a45f334393093061116b197e3240065ff2d8" },
};
const TYPED = {
  ...{ chainId: "0x1", accessList: [{ address: CONTRACT, storageKeys: [word("00")] }], yParity: "0x0" },
  ...{ maxFeePerGas: "0x30", maxPriorityFeePerGas: "0x2", maxFeePerBlobGas: "0x40", blobVersionedHashes: [word("01")] },
  authorizationList: [{ chainId: "0x1", address: CONTRACT, nonce: "0x0", yParity: "0x0", r: "0x1", s: "0x1" }],
};

/** The object without each of its fields, with each as null or in capitals, and with each of `extra`. */
function* variations(base: Json, extra: Json = {}): Generator<[string, Json]> {
  for (const [key, value] of Object.entries(base)) {
    const { [key]: _, ...rest } = base;
    yield [`without ${key}`, rest];
    yield [`null ${key}`, { ...rest, [key]: null }];
    yield [`capital ${key}`, { ...rest, [key.toUpperCase()]: value }];
  }
  for (const [key, value] of Object.entries({ ...extra, unknown: 1 })) yield [`with ${key}`, { ...base, [key]: value }];
}

function* inputsOn(name: string): Generator<[string, Request["json"]]> {
  const fork = getFork(name);
  const needed = {
    currentDifficulty: !fork.rules.proofOfStake,
    currentRandom: fork.rules.proofOfStake,
    currentBaseFee: fork.headerBaseFeeRequired(),
    withdrawals: fork.headerWithdrawalsRequired(),
    currentExcessBlobGas: fork.supportsBlobs(),
    parentBeaconBlockRoot: fork.supportsBlobs(),
  } as Json;
  const env: Json = { ...CURRENT, ...Object.fromEntries(Object.entries(OPTIONAL).filter(([key]) => needed[key])) };
  const { currentDifficulty, currentBaseFee, currentExcessBlobGas, ...underived } = env;
  const alloc = { ...allocToJson(fork.systemAlloc()), [SENDER]: { balance: "0xffffffffffff" }, [CONTRACT]: ACCOUNT };
  const txs = [
    { ...LEGACY, protected: false },
    { ...LEGACY, ...TYPED, type: "0x3", nonce: "0x1" },
  ];
  // On a fork without blobs, geth crashes on the parent's blob gas.
  const parent = Object.fromEntries(
    Object.entries(PARENT).filter(([key]) => fork.supportsBlobs() || !key.includes("Blob")),
  );
  const envs: [string, Json][] = [
    ...variations(env, { ...OPTIONAL, ...PARENT }),
    ...[...variations({ ...underived, ...parent })].filter(([what]) => what.includes("parent")),
    ["of block 0", { ...env, currentNumber: "0x0", blockHashes: {} }],
    ["of block 0, derived", { ...underived, ...parent, currentNumber: "0x0" }],
    ["without the parent's hash", { ...env, blockHashes: { 3: word("33") } }],
    ...[...variations(WITHDRAWAL)].map(([what, item]): [string, Json] => [
      `withdrawal ${what}`,
      { ...env, withdrawals: [item] },
    ]),
    ...[...variations(OMMER)].map(([what, item]): [string, Json] => [`ommer ${what}`, { ...env, ommers: [item] }]),
  ];
  for (const [what, changed] of envs) yield [`env ${what}`, { alloc, env: changed, txs }];
  for (const [what, account] of variations(ACCOUNT, { storage: { 10: "20" }, balance: "10", nonce: "" }))
    yield [`account ${what}`, { alloc: { ...alloc, [CONTRACT]: account }, env, txs }];
  for (const [what, json] of variations({ alloc, txs }, { txsRlp: "" }))
    if (!what.startsWith("capital")) yield [`input ${what}`, { ...json, env }];
  const extra = { ...TYPED, protected: false, sender: CONTRACT, data: "0x02", gasLimit: "0x1", hash: word("55") };
  for (const [what, tx] of variations(LEGACY, extra)) yield [`legacy ${what}`, { alloc, env, txs: [tx] }];
  for (const type of ["0x1", "0x2", "0x3", "0x4"]) {
    const odd = { protected: false, chainId: "0x2", yParity: "0x1" };
    for (const [what, tx] of variations({ ...LEGACY, ...TYPED, type }, odd))
      yield [`type ${type} ${what}`, { alloc, env, txs: [tx] }];
  }
}

describe("a field that is left out or added has the effect that it has on geth", { timeout: 0 }, () => {
  const forks = ["Homestead", "Berlin", "London", "Paris", "Shanghai", "Cancun", "Prague", "Amsterdam"];

  // The sample moves on with the fork, so that each variation is likely to run on one.
  it.each(forks)("on %s", (fork) => {
    const inputs = [...inputsOn(fork)].filter((_, index) => (index + forks.indexOf(fork)) % oneIn(forks.length) === 0);
    expect(inputs.length).toBeGreaterThan(0);
    const found = inputs.flatMap(([what, json]) =>
      disagreements(what, { json, fork, reward: "128" }).map((difference) => `${what}: ${difference}`),
    );
    expect(found).toEqual([]);
  });
});

it.each<[string, string, string?]>([
  ["a call that reverts with data", "366012575f5f60015f5f305af100000000005b60025ffd"],
  ["a creation without the funds", "5f5f60fff0"],
  ["code that is too large", "656170005ff3005f526006601a5ff0", "0xffffff"],
  ["code that is too large and too dear", "656170005ff3005f526006601a5ff0"],
  ["code that cannot be paid for", "656160005ff3005f526006601a5ff0"],
  ["code that starts with 0xef", "6760ef5f5360015ff35f52600860185ff0"],
  ["a collision", "5f5f5f5ff55f5f5f5ff5"],
  ["a call without the funds", "5f5f5f5f60ff305af1"],
  ["a self-destruction", "33ff"],
  ["a stack underflow", "5f01"],
  ["a stack overflow", "5f".repeat(1025)],
  ["a precompile that fails", "5f5f60015f6009611000fa"],
])("the trace of %s ends each frame as geth's does", (_, code, gas = LEGACY.gas) => {
  const alloc = { [SENDER]: { balance: "0xffffffffffff" }, [CONTRACT]: { balance: "0x0", code: `0x${code}` } };
  const txs = [{ ...LEGACY, input: "0x", gas }];
  const { ours, geth } = tracesOnBoth({
    json: { alloc, env: { ...CURRENT, ...OPTIONAL, currentDifficulty: 0 }, txs },
    fork: "Cancun",
  });
  expect(geth.at(-1)).toContain("gasUsed");
  expect(ours).toEqual(geth);
});
