/** What a user's EIP can do to code and to blocks. */
import { RLP } from "@ethereumjs/rlp";
import { afterEach, describe, expect, it } from "vitest";
import { runEngineCase } from "../../consume/builtin/engine-case.js";
import { defineEip, defineFork, getFork } from "../../forks/index.js";
import { Op } from "../../lang/index.js";
import { BlockException, bytesToHex } from "../../types/index.js";
import { eip3155Tracer, setCompiledTier } from "../../vm/index.js";
import { failureOf, fillOne } from "../authoring/testdata/harness.js";
import { blockchainTest, expectGas, expectWord, probe, stateTest } from "../index.js";
import { readEnvironment } from "../t8n/read-environment.js";

let count = 0;
function forkWith(changes, parent = "Amsterdam"): string {
  return defineFork(`Own${++count}`, { parent, eips: [defineEip(20_000 + count, changes)] }).name();
}
const transitionTo = (fork: string) => `AmsterdamTo${fork}AtTime15k`;
const opcode = (name, byte, pops, pushes, execute, more = {}) => ({
  name,
  byte,
  pops,
  pushes,
  gas: 1,
  execute,
  ...more,
});
const probing = (steps, options?) => stateTest("t").define(({ pre }) => probe(pre, steps(pre), options));
const VAULT = `0x${"77".repeat(20)}`;

afterEach(() => setCompiledTier("auto"));

describe.each(["off", "always"])("an opcode, with the compiled tier %s", (mode) => {
  const fork = forkWith({
    opcodes: [
      opcode("SKIP", 0xe0, 0, 0, (_, { pc, immediate, goTo }) => goTo(pc + 2 + immediate[0]) ?? [], { immediate: 1 }),
      opcode("WORD", 0xe1, 0, 1, (_, { immediate }) => [BigInt(bytesToHex(immediate))], { immediate: 2 }),
      opcode("GOTO", 0xe2, 1, 0, ([destination], { jump }) => jump(destination) ?? []),
      opcode("ASK", 0xe3, 1, 2, ([to], { call }) =>
        call({ to: `0x${to.toString(16).padStart(40, "0")}`, caller: VAULT }, ({ success, output }) => [
          BigInt(bytesToHex(output).replace(/x$/, "x0")),
          BigInt(success),
        ]),
      ),
      opcode("MINT", 0xe4, 0, 0, (_, { state, address }) => {
        state.addBalance(VAULT, 5n);
        state.setStorage(VAULT, 1n, 2n);
        state.log(address, [9n], Uint8Array.of(1));
        return [];
      }),
      opcode("ADD", 0x01, 2, 1, ([a, b]) => [a + b + 100n], { replaces: true }),
    ],
  });
  const fill = (test, options?) => {
    setCompiledTier(mode);
    return fillOne(test, fork, options);
  };
  const outcomeOf = (pre, code, op = Op.CALL) => op({ gas: 500_000, address: pre.deployContract({ code }) });

  it("reads an immediate, and goes on where it likes", () =>
    fill(
      probing((pre) => [
        expectWord(Op.WORD(0x1234), 0x1234),
        [Op.SKIP(1), Op.INVALID],
        expectWord(outcomeOf(pre, [Op.GOTO(4), Op.INVALID, Op.JUMPDEST]), true),
        expectWord(outcomeOf(pre, [Op.GOTO(4), Op.INVALID, Op.STOP]), false),
        expectWord(outcomeOf(pre, Op.WORD), true, "an immediate that the code cuts short"),
      ]),
    ));

  it("replaces a built-in one", () => fill(probing(() => [expectWord(Op.ADD(1, 2), 103), expectGas(Op.ADD(1, 2), 1)])));

  it("calls, and is traced before its callee", async () => {
    const test = probing((pre) => {
      const callee = (end) => pre.deployContract({ code: [Op.MSTORE(0, Op.CALLER), end(0, 32)] });
      return [
        [expectWord(Op.ASK(callee(Op.RETURN)), VAULT), expectWord(Op.DUP1, 1), expectWord(Op.RETURNDATASIZE, 32)],
        [Op.POP(Op.ASK(callee(Op.REVERT))), expectWord(Op.DUP1, 0)],
      ];
    });
    await fill(test);
    const names = [];
    await fill(test, { tracer: () => eip3155Tracer(({ opName, depth }) => names.push(`${opName}@${depth}`)) });
    expect(names.join(" ")).toContain("ASK@1 CALLER@2");
  });

  it("changes the state under the journal, into the access list, and not in a static frame", () =>
    fill(
      stateTest("t").define(({ pre }) => {
        const steps = [
          expectWord(outcomeOf(pre, [Op.MINT, Op.REVERT(0, 0)]), false),
          expectWord(outcomeOf(pre, Op.MINT, Op.STATICCALL), false),
          expectWord(outcomeOf(pre, Op.MINT), true),
        ];
        const changes = {
          balanceChanges: [{ postBalance: 5 }],
          storageChanges: [{ slot: 1, slotChanges: [{ postValue: 2 }] }],
        };
        return probe(pre, steps, {
          tx: { expectedReceipt: { logs: [{ topics: [9], data: "0x01" }] } },
          post: { [VAULT]: { balance: 5, storage: { 1: 2 } } },
          expectedBlockAccessList: { accountExpectations: { [VAULT]: changes } },
        });
      }),
    ));
});

it("runs block hooks in order, and the first of them only in the fork's first block", async () => {
  const append =
    (digit) =>
    ({ state }) => {
      state.setNonce(VAULT, 1n);
      state.setStorage(VAULT, 0n, 10n * state.storage(VAULT, 0n) + digit);
    };
  const fork = forkWith({ onActivation: append(1n), beforeBlock: append(2n), afterBlock: append(3n) });
  const slotChanges = [
    { blockAccessIndex: 0, postValue: 12 },
    { blockAccessIndex: 1, postValue: 123 },
  ];
  const expectedBlockAccessList = { accountExpectations: { [VAULT]: { storageChanges: [{ slot: 0, slotChanges }] } } };
  const across = blockchainTest("t")
    .validAtTransitionTo(fork)
    .define(() => ({
      blocks: [{ timestamp: 14_999 }, { timestamp: 15_000, expectedBlockAccessList }, {}],
      post: { [VAULT]: { storage: { 0: 12_323 } } },
    }));
  await fillOne(across, transitionTo(fork));
  await fillOne(
    blockchainTest("t").define(() => ({ blocks: [{}], post: { [VAULT]: { storage: { 0: 23 } } } })),
    fork,
  );
});

describe("fields of a block", () => {
  const [WRONG_COUNT, WRONG_HEIGHT, TOO_MANY] = ["COUNT", "HEIGHT", "NOTES"].map(
    (name) => `BlockException.BAD_${name}`,
  );
  const fork = forkWith({
    headerFields: [
      { name: "seed", shape: "bytes4", envKey: "currentSeed" },
      {
        name: "height",
        shape: "uint16",
        default: 50n,
        fromParent: ({ height = 0n }) => height + 2n,
        exception: WRONG_HEIGHT,
      },
      { name: "txCount", shape: "uint32", fromResult: ({ receipts }) => receipts.length, exception: WRONG_COUNT },
    ],
    bodyFields: [{ name: "notes", shape: [{ author: "address", text: "bytes" }] }],
    payloadParameters: [
      {
        name: "quota",
        shape: "uint8",
        position: 4,
        status: { isFull: ({ block, transactionHashes }) => transactionHashes.length >= block.quota },
      },
    ],
    engine: { newPayload: 9 },
    checks: [{ exception: TOO_MANY, rejectsBlock: ({ body }) => body.notes.length > 1 }],
    opcodes: [opcode("SEED", 0xe5, 0, 1, (_, { block }) => [BigInt(block.seed) + block.height])],
  });
  const note = { author: VAULT, text: "0xabcd" };

  it("reach the encoding, the payload and the answer to it", async () => {
    const test = blockchainTest("t").define(({ pre }) => {
      const { tx, post } = probe(pre, expectWord(Op.SEED, 0x100 + 52));
      return {
        blocks: [{ seed: 0x100, notes: [note], quota: 2, txs: [tx], expectedPayloadStatus: { isFull: false } }],
        post,
      };
    });
    const { blockchain_test: chain, blockchain_test_engine: engine } = await fillOne(test, fork);
    const [header, , , , notes] = RLP.decode(chain.blocks[0].rlp);
    expect(header.slice(-3).map(bytesToHex)).toEqual(["0x00000100", "0x34", "0x01"]);
    expect(notes[0].map(bytesToHex)).toEqual([VAULT, "0xabcd"]);
    const [call] = engine.engineNewPayloads;
    expect(call).toMatchObject({ newPayloadVersion: "9", forkchoiceUpdatedVersion: "4", isFull: false });
    expect(call.params[0]).toMatchObject({ seed: "0x00000100", height: "0x34", txCount: "0x1", notes: [note] });
    expect(call.params[4]).toBe("0x2");
    expect(runEngineCase(engine).error).toBeUndefined();
    call.params[4] = "0x1";
    expect(runEngineCase(engine).error).toContain("isFull");
  });

  it("reach a state fixture's environment, and that of t8n", async () => {
    const test = probing(() => expectWord(Op.SEED, 7 + 50), { env: { seed: 7 } });
    const { env } = (await fillOne(test, fork, { formats: ["state_test"] })).state_test;
    expect(env).toMatchObject({ currentSeed: "0x00000007", height: "0x32" });
    const given = { ...env, withdrawals: [], notes: [note], parentBeaconBlockRoot: `0x${"00".repeat(32)}` };
    expect(readEnvironment(given, getFork(fork)).env).toMatchObject({
      seed: "0x00000007",
      height: 50n,
      notes: [{ author: VAULT }],
    });
    expect(() => readEnvironment({ ...given, notes: undefined }, getFork(fork))).toThrow("needs notes");
  });

  it.each([
    [{ rlpModifier: { txCount: 1 } }, WRONG_COUNT],
    [{ height: 51 }, WRONG_HEIGHT],
    [{ notes: [note, note] }, TOO_MANY],
    [{ rlpModifier: { seed: null } }, BlockException.INCORRECT_BLOCK_FORMAT],
    [{ rlpModifier: { txCount: 2 ** 32 } }, BlockException.RLP_STRUCTURES_ENCODING],
  ])("make the block %o invalid", async (block, exception) => {
    const fixtures = await fillOne(
      blockchainTest("t").define(() => ({ blocks: [{ ...block, exception }] })),
      fork,
    );
    expect(runEngineCase(fixtures.blockchain_test_engine).error).toBeUndefined();
  });

  it("are left out on a fork that lacks them", async () => {
    const test = blockchainTest("t").define(() => ({ blocks: [{ seed: 1, quota: 1, headerVerify: { seed: null } }] }));
    expect((await fillOne(test, "Amsterdam")).blockchain_test_engine.engineNewPayloads[0].params).toHaveLength(4);
  });
});

it("rejects a transaction by the state that it meets, and lists only what an accepted one's check has read", async () => {
  const exception = "TransactionException.FROZEN";
  const rejectsInclusion = (_, { state, sender }) => state.storage(VAULT, BigInt(sender)) !== 0n;
  const fork = forkWith({ checks: [{ exception, rejectsInclusion }] });
  const test = blockchainTest("t")
    .preAllocMutable()
    .define(({ pre }) => {
      const [free, frozen] = [pre.fundEoa(), pre.fundEoa()];
      pre.set(VAULT, { nonce: 1, storage: { [frozen.address]: 1 } });
      const accountExpectations = { [VAULT]: { storageReads: [free], exact: true } };
      const txs = [{ sender: free }, { sender: frozen, error: exception }];
      return { blocks: [{ txs, expectedBlockAccessList: { accountExpectations } }] };
    });
  await fillOne(test, fork);
});

describe("what the first release took", () => {
  it("still brings a built-in field or type by name, with all that belongs to it", async () => {
    const fork = forkWith(
      {
        headerFields: ["withdrawalsRoot"],
        txTypes: [2, 4],
        switches: { delegation: true },
        checks: ["TransactionException.TYPE_4_EMPTY_AUTHORIZATION_LIST"],
      },
      "Paris",
    );
    const test = blockchainTest("t").define(({ pre }) => {
      const [sender, signer] = [pre.fundEoa(), pre.fundEoa()];
      return {
        blocks: [
          { txs: [{ sender, authorizationList: [], error: "TransactionException.TYPE_4_EMPTY_AUTHORIZATION_LIST" }] },
          {
            txs: [{ sender, authorizationList: [{ address: VAULT, signer }] }],
            withdrawals: [{ address: VAULT, amount: 1 }],
          },
        ],
        post: { [VAULT]: { balance: 10 ** 9 }, [signer.address]: { code: `0xef0100${VAULT.slice(2)}` } },
      };
    });
    expect((await fillOne(test, fork)).blockchain_test_engine.engineNewPayloads[1].newPayloadVersion).toBe("2");
  });

  it("lets a user's EIP and opcode take the number and the name of a built-in draft", async () => {
    defineEip(5920, { opcodes: [opcode("PAY", 0xf9, 1, 1, ([word]) => [word + 1n])] });
    const { state_test } = await fillOne(
      probing(() => expectWord(Op.PAY(1), 2)),
      "Osaka+EIP5920",
    );
    expect(state_test._info.metadata).toBeUndefined();
  });
});

describe("a fault of the author's", () => {
  const field = { name: "extra", shape: "uint8" };
  it.each([
    [{ opcodes: [opcode("NEW", 0x01, 2, 1, () => [])] }, "NEW of EIP\\d+ clashes with ADD of Frontier"],
    [{ opcodes: [opcode("NEW", 0x0c, 0, 0, () => [], { replaces: true })] }, "nothing to replace"],
    [{ opcodes: [opcode("ADD", 0x0c, 2, 1, () => [])] }, "must keep the byte 0x01"],
    [{ txTypes: [{ type: 2, fields: [] }] }, "both use transaction type 2"],
    [{ txTypes: [{ type: 9, fields: ["gaslimit"] }] }, 'Did you mean "gasLimit"'],
    [{ txTypes: [{ type: 128, fields: [] }] }, "from 0 to 127"],
    [{ headerFields: [{ ...field, shape: "uint7" }] }, "shape: expected a shape"],
    [{ headerFields: [{ ...field, shape: ["hash"] }] }, "expected an integer or bytes"],
    [{ headerFields: [{ ...field, name: "timestamp" }] }, "has a meaning already"],
    [{ headerFields: [{ ...field, fromParent: () => 0n }] }, "exception: missing"],
    [{ payloadParameters: [{ ...field, position: 3 }] }, "both use params\\[3\\]"],
    [{ payloadParameters: [{ ...field, position: 9 }] }, "params\\[9\\] .* no params\\[4\\]"],
    [{ checks: [{ exception: "Expired" }] }, "check: exception: expected a name such as"],
    [{ afterBlock: 1 }, "afterBlock: expected a function"],
  ])("in %o is refused", (changes, message) => {
    expect(() => getFork(forkWith(changes)).gasCosts()).toThrow(new RegExp(message));
  });

  it.each([
    [{ afterBlock: () => undefined.x }, /EIP\d+: afterBlock threw: Cannot read/],
    [{ afterBlock: async () => {} }, /afterBlock: must not be async/],
    [{ beforeBlock: ({ state }) => state.addBalance(VAULT, -1n) }, /has 0 wei, not 1/],
    [{ intrinsicGas: (gas) => gas / 7 }, /intrinsicGas: expected an integer/],
    [{ receipt: () => {} }, /receipt: missing/],
    [{ checks: [{ exception: "TransactionException.X", rejectsTransaction: () => 1 }] }, /expected true or false/],
  ])("in %o fails the test, and is no verdict", async (changes, message) => {
    const test = blockchainTest("t").define(({ pre }) => ({ blocks: [{ txs: [{ sender: pre.fundEoa() }] }] }));
    expect(await failureOf(test, forkWith(changes))).toMatch(message);
  });
});
