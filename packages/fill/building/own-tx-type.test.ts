/** A transaction type of EIP-8141's shape: no single signature, several frames, a payer, and a receipt of its own. */
import { RLP } from "@ethereumjs/rlp";
import { expect, it } from "vitest";
import { runEngineCase } from "../../consume/builtin/engine-case.js";
import { mutantsOf } from "../../consume/index.js";
import { checkFixture } from "../../fixtures/check/check-fixture.js";
import { fixtureHash } from "../../fixtures/index.js";
import { defineEip, defineFork, getFork } from "../../forks/index.js";
import { Op } from "../../lang/index.js";
import { bytesToHex, EMPTY_BYTES, recoverAddress, signingDigest } from "../../types/index.js";
import { failureOf, fillOne } from "../authoring/testdata/harness.js";
import { blockchainTest, stateTest } from "../index.js";
import { readTransactions } from "../t8n/read-transactions.js";

const ENTRY_POINT = `0x${"00".repeat(19)}aa`;
const [VERIFY, SENDER, BATCHED] = [1n, 2n, 3n];
const NOT_APPROVED = "TransactionException.NOT_APPROVED";
const BAD_SIGNATURE = "TransactionException.BAD_FRAME_SIGNATURE";

const frameTransactions = defineEip(18141, {
  txTypes: [
    {
      type: 6,
      fields: [
        "chainId",
        "nonce",
        { name: "sender", shape: "address" },
        { name: "frames", shape: [{ mode: "uint8", target: "address", gas: "uint64", value: "uint256" }] },
        {
          name: "signatures",
          shape: [{ signer: "address", yParity: "uint8", r: "uint256", s: "uint256" }],
          fromTest: (given = [], { sign, signingHash }) =>
            given.map(({ by, as = by }) => ({ signer: as, ...sign(signingHash, by) })),
        },
        "maxPriorityFeePerGas",
        "maxFeePerGas",
      ],
      sender: (tx) => tx.sender,
      implies: ({ frames }) => ({ gasLimit: frames.reduce((sum, { gas }) => sum + 475n + gas, 12_000n) }),
      execute(tx, { state, call, atomically, reject }) {
        const approval = (slot) => state.transientStorage(ENTRY_POINT, slot);
        const frames = [];
        const run = ({ mode, target: to, gas, value }) => {
          if (mode !== VERIFY && approval(0n) === 0n) reject(NOT_APPROVED, "the sender has not approved");
          const result = call({ to, gas, value, caller: mode === VERIFY ? ENTRY_POINT : tx.sender });
          frames.push({ status: Number(result.success), gasUsed: result.gasUsed });
          return result.success;
        };
        tx.frames.filter(({ mode }) => mode !== BATCHED).forEach(run);
        const success = atomically(() => tx.frames.filter(({ mode }) => mode === BATCHED).every(run));
        if (approval(1n) === 0n) reject(NOT_APPROVED, "nobody pays");
        state.setNonce(tx.sender, tx.nonce + 1n);
        const payer = `0x${approval(1n).toString(16).padStart(40, "0")}`;
        return { success, payer, receipt: { payer, frames } };
      },
      receipt: { cumulativeGasUsed: "uint64", payer: "address", frames: [{ status: "uint8", gasUsed: "uint64" }] },
    },
  ],
  opcodes: [
    {
      name: "APPROVE",
      byte: 0xaa,
      pops: 1,
      pushes: 0,
      gas: 10,
      execute([scope], { tx, address, state, stop, revert }) {
        if (tx.type !== 6 || (scope === 0n && address !== tx.sender)) return revert();
        state.setTransientStorage(ENTRY_POINT, scope, BigInt(address));
        return stop();
      },
    },
  ],
  intrinsicGas: (gas, { tx }) => (tx?.type === 6 ? 12_000 + 475 * tx.frames.length : gas),
  floorGas: (gas, { tx }) => (tx?.type === 6 ? 0 : gas),
  checks: [
    { exception: NOT_APPROVED },
    {
      exception: BAD_SIGNATURE,
      rejectsTransaction: (tx) =>
        tx.type === 6 &&
        tx.signatures.some((each) => recoverAddress(signingDigest({ ...tx, signatures: [] }), each) !== each.signer),
    },
  ],
});
defineFork("Frames", { parent: "Amsterdam", eips: [frameTransactions] });

const APPROVAL_GAS = 3 + 10;
const frame = (mode, target, value = 0) => ({ mode, target, gas: 300_000, value });

function accounts(pre) {
  const sender = pre.deployContract({ code: Op.APPROVE(0), balance: 5 });
  const payer = pre.deployContract({ code: Op.APPROVE(1), balance: 10 ** 9 });
  return { sender, payer, approvals: [frame(VERIFY, sender), frame(VERIFY, payer)] };
}

it("runs a contract's frames at a sponsor's cost, and encodes them and their receipt", async () => {
  const made = {};
  const gasUsed = 12_000 + 3 * 475 + 2 * APPROVAL_GAS + 2;
  const test = stateTest("t").define(({ pre }) => {
    const { sender, payer, approvals } = accounts(pre);
    const [target, witnesses] = [pre.deployContract({ code: Op.ORIGIN }), [pre.fundEoa(), pre.fundEoa()]];
    const frames = [...approvals, frame(SENDER, target, 3)];
    Object.assign(made, { sender, payer, frames, witnesses });
    return {
      tx: { sender, frames, signatures: witnesses.map((by) => ({ by })), expectedReceipt: { gasUsed } },
      post: {
        [sender]: { nonce: 2, balance: 2 },
        [target]: { balance: 3 },
        [payer]: { balance: 10 ** 9 - 7 * gasUsed },
      },
      expectedBlockAccessList: {
        accountExpectations: { [payer]: { balanceChanges: [{ postBalance: 10 ** 9 - 7 * gasUsed }] } },
      },
    };
  });
  const fixtures = await fillOne(test, "Frames");
  const [{ txbytes, receipt }] = fixtures.state_test.post.Frames;
  const [listed] = fixtures.blockchain_test.blocks[0].transactions;
  const signatures = listed.signatures.map(({ signer, yParity, r, s }) => [signer, ...[yParity, r, s].map(BigInt)]);
  expect(signatures.map(([signer]) => signer)).toEqual(made.witnesses.map(String));
  const typed = (fields) => `0x06${bytesToHex(RLP.encode(fields)).slice(2)}`;
  expect(txbytes).toBe(typed([1, 1, made.sender, made.frames.map(Object.values), signatures, 0, 7]));
  expect(receipt.rlp).toBe(
    typed([
      gasUsed,
      made.payer,
      [
        [1, APPROVAL_GAS],
        [1, APPROVAL_GAS],
        [1, 2],
      ],
    ]),
  );

  expect(runEngineCase(fixtures.blockchain_test_engine).error).toBeUndefined();
  for (const format of ["state_test", "blockchain_test", "blockchain_test_engine"]) {
    const fixture = JSON.parse(JSON.stringify(fixtures[format]));
    fixture._info.hash = fixtureHash(fixture);
    expect(await checkFixture(fixture, { unknownForks: new Map() })).toBe(format);
  }
  const [fromJson] = readTransactions([listed], 1n, undefined, getFork("Frames").rules.txFormats);
  expect(fromJson).toMatchObject({ sender: made.sender, gasLimit: 12_000n + 3n * 300_475n, data: EMPTY_BYTES });
});

it("undoes a whole batch, with its logs and its state gas, when one of its frames fails", async () => {
  const test = stateTest("t").define(({ pre }) => {
    const { sender, approvals } = accounts(pre);
    const writer = pre.deployContract({ code: Op.SSTORE(0, 1) });
    const frames = [
      ...approvals,
      frame(BATCHED, writer, 1),
      frame(BATCHED, pre.deployContract({ code: Op.REVERT(0, 0) })),
    ];
    const gasUsed = 12_000 + 4 * 475 + 2 * APPROVAL_GAS + (6 + 2_100 + 10_000) + 6;
    return {
      tx: { sender, frames, expectedReceipt: { status: 0, logs: [], gasUsed } },
      post: { [writer]: { storage: {}, balance: 0 }, [sender]: { nonce: 2 } },
    };
  });
  await fillOne(test, "Frames");
});

it.each([
  [NOT_APPROVED, ({ payer }) => ({ frames: [frame(SENDER, payer)] })],
  [NOT_APPROVED, ({ approvals }) => ({ frames: approvals.slice(0, 1) })],
  [
    BAD_SIGNATURE,
    ({ approvals, payer }, pre) => ({ frames: approvals, signatures: [{ by: pre.fundEoa(), as: payer }] }),
  ],
  ["TransactionException.NONCE_MISMATCH_TOO_LOW", ({ approvals }) => ({ frames: approvals, nonce: 0 })],
  [
    "TransactionException.INSUFFICIENT_ACCOUNT_FUNDS",
    ({ approvals }) => ({ frames: approvals, maxFeePerGas: 10 ** 6, maxPriorityFeePerGas: 10 ** 6 }),
  ],
])("is rejected with %s, and leaves no trace", async (error, fields) => {
  const test = stateTest("t").define(({ pre }) => {
    const all = accounts(pre);
    return {
      tx: { sender: all.sender, ...fields(all, pre), error },
      post: { [all.sender]: { nonce: 1 } },
      expectedBlockAccessList: { accountExpectations: { [all.sender]: null, [all.payer]: null } },
    };
  });
  await fillOne(test, "Frames");
});

it("is not supported before its fork", async () => {
  const test = blockchainTest("t")
    .validAtTransitionTo("Frames")
    .define(({ pre }) => {
      const { sender, approvals: frames } = accounts(pre);
      const early = { sender, frames, error: "TransactionException.TYPE_NOT_SUPPORTED" };
      const blocks = [
        { timestamp: 14_999, txs: [early] },
        { timestamp: 15_000, txs: [{ sender, frames }] },
      ];
      return { blocks, post: { [sender]: { nonce: 2 } } };
    });
  await fillOne(test, "AmsterdamToFramesAtTime15k");
});

it.each([
  [{ frames: [], to: 1 }, "tx.to: a transaction of type 6, which frames implies, has no such field"],
  [{ frames: [{ mode: 1 }] }, "tx.frames[0].target: missing"],
  [{ frames: [{ mod: 1 }] }, 'tx.frames[0]: unknown key "mod". Did you mean "mode"?'],
  [{ type: 2, frames: [] }, "tx.frames: a transaction of type 2 has no such field"],
])("names the fault of the spec %o", async (tx, message) => {
  expect(
    await failureOf(
      stateTest("t").define(() => ({ tx })),
      "Frames",
    ),
  ).toContain(message);
});

it("has a mutant for each of its parts", () => {
  expect(mutantsOf(getFork("Frames"), [18141]).map(({ id }) => id)).toEqual(
    expect.arrayContaining([
      ...["txType.6", "txType.6.execute", "txType.6.receipt", "opcode.APPROVE+1"],
      ...["hook.EIP18141.intrinsicGas-1", "hook.EIP18141.floorGas", `check.${BAD_SIGNATURE}`],
    ]),
  );
});
