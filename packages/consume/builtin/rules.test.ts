/** The rules by which the built-in VM passes or fails a fixture, each on a sample with one thing changed. */
import { describe, expect, it } from "vitest";
import {
  type BlockchainFixture,
  headerFromJson,
  type StateFixture,
  type TransactionFixture,
} from "../../fixtures/index.js";
import {
  bytesToHex,
  EMPTY_LIST_HASH,
  encodeBlock,
  type Header,
  headerHash,
  ZERO_ADDRESS,
  ZERO_HASH,
} from "../../types/index.js";
import { edited, OTHER_HASH, samples } from "../testdata/workspace.js";
import { runBlockchainCase } from "./blockchain-case.js";
import { runStateCase } from "./state-case.js";
import { runTransactionCase } from "./transaction-case.js";
import type { RunOptions } from "./verdict.js";

const TOO_LITTLE_GAS = "TransactionException.INTRINSIC_GAS_TOO_LOW";
const OTHER_REASON = "TransactionException.NONCE_IS_MAX";
const CLEAN_PASS = { pass: true, error: undefined, warning: undefined };
const failure = (text: string) => ({ pass: false, error: expect.stringContaining(text) });
const warning = (text: string) => ({ pass: true, warning: expect.stringContaining(text) });

describe("a state test", () => {
  const { load, rejected } = samples("state");
  const run = (fixture: StateFixture, changes: object, options?: RunOptions) => {
    const post = { Shanghai: [{ ...fixture.post.Shanghai?.[0], ...changes }] };
    return runStateCase({ ...fixture, post } as StateFixture, "Shanghai", 0, options);
  };

  it("fails unless its transaction is rejected just when it says so", () => {
    expect(run(rejected, {})).toMatchObject(CLEAN_PASS);
    expect(run(rejected, { expectException: undefined })).toMatchObject(failure("the transaction was rejected: "));
    expect(run(load, { expectException: TOO_LITTLE_GAS })).toMatchObject(failure("was accepted, expected"));
  });

  it("may name several reasons, of which one must hold", () => {
    expect(run(rejected, { expectException: `${OTHER_REASON} | ${TOO_LITTLE_GAS}` })).toMatchObject(CLEAN_PASS);
    expect(run(rejected, { expectException: OTHER_REASON })).toMatchObject(failure(`; expected ${OTHER_REASON}`));
  });

  it("only warns of a wrong reason if reasons are ignored, or if it comes from ethereum/tests", () => {
    const wrong = { expectException: OTHER_REASON };
    expect(run(rejected, wrong, { ignoreReasons: true })).toMatchObject(warning(OTHER_REASON));
    expect(run({ ...rejected, _info: { comment: "" } }, wrong)).toMatchObject(warning(OTHER_REASON));
  });

  it("has its root compared after a rejection too, unless that root is zero", () => {
    expect(run(rejected, { hash: OTHER_HASH })).toMatchObject(failure("the state root is"));
    expect(run(rejected, { hash: ZERO_HASH, logs: ZERO_HASH })).toMatchObject(CLEAN_PASS);
    expect(run(load, { hash: ZERO_HASH })).toMatchObject(failure("the state root is"));
  });

  it("takes bytes that cannot be decoded for a rejection", () => {
    expect(run(rejected, { txbytes: "0xc1" }, { ignoreReasons: true }).pass).toBe(true);
    expect(run(load, { txbytes: "0xc1" })).toMatchObject(failure("the transaction was rejected: "));
  });

  const { to } = load.transaction;
  const state = load.post.Shanghai?.[0]?.state ?? {};
  const withContract = (changes: object) => ({ ...state, [to]: { ...Object(state)[to], ...changes } });
  it.each([
    [withContract({ nonce: "0x10", balance: "0x01" }), `the nonce of ${to} is 1, expected 16`],
    [withContract({ code: "0x" }), `the code of ${to} is 0x600160005401600155, expected 0x`],
    [withContract({ storage: { "0x00": "0xab" } }), `slot 0x01 of ${to} is 0xac, expected 0x00`],
    [withContract({ storage: { "0x02": "0x01" } }), `slot 0x00 of ${to} is 0xab, expected 0x00`],
    [{ ...state, [ZERO_ADDRESS]: {} }, `account ${ZERO_ADDRESS} is missing`],
    [{}, "exists, expected none"],
  ])("names the first difference from its state: %#", (wrong, message) => {
    expect(run(load, { state: wrong })).toMatchObject(failure(message));
  });
});

describe("a blockchain test", () => {
  const { load, rejected } = samples("blockchain");
  const genesis = headerFromJson(load.genesisBlockHeader, "genesis");
  const childOf = (parent: Header, changes: Partial<Header> = {}): Header => ({
    ...parent,
    parentHash: headerHash(parent),
    number: parent.number + 1n,
    timestamp: parent.timestamp + 1n,
    ...changes,
  });
  const emptyBlock = (header: Header, expectException?: string) => ({
    rlp: bytesToHex(encodeBlock({ header, transactions: [], ommers: [], body: { withdrawals: [] } })),
    expectException,
  });
  const run = (changes: object) => runBlockchainCase({ ...load, ...changes } as BlockchainFixture);

  it("fails unless a block is rejected just when it says so, and for its reason", () => {
    expect(runBlockchainCase(rejected)).toMatchObject(CLEAN_PASS);
    expect(runBlockchainCase(edited(rejected, TOO_LITTLE_GAS, OTHER_REASON))).toMatchObject(
      failure("block 1 was rejected with"),
    );
    expect(run({ blocks: [{ rlp: "0xc0" }] })).toMatchObject(failure("block 1 was rejected: "));
    expect(run({ blocks: [emptyBlock(childOf(genesis), OTHER_REASON)] })).toMatchObject(
      failure("block 1 was accepted"),
    );
  });

  it("goes on after an invalid block, which leaves no trace and can have no child", () => {
    const invalid = childOf(genesis, { stateRoot: EMPTY_LIST_HASH });
    const blocks = [
      emptyBlock(invalid, "BlockException.INVALID_STATE_ROOT"),
      ...load.blocks,
      emptyBlock(childOf(invalid), "BlockException.UNKNOWN_PARENT"),
    ];
    expect(run({ blocks })).toMatchObject(CLEAN_PASS);
  });

  it("fails an invalid block that has a blockHeader", () => {
    const blocks = [{ ...rejected.blocks[0], blockHeader: rejected.genesisBlockHeader }];
    expect(runBlockchainCase({ ...rejected, blocks } as BlockchainFixture)).toMatchObject(failure("has a blockHeader"));
  });

  it("runs a side chain on its own parent's state, and after the merge takes the last valid block for the head", () => {
    const side = childOf(genesis);
    const blocks = [...load.blocks, emptyBlock(side)];
    expect(run({ blocks, lastblockhash: headerHash(side), postState: load.pre })).toMatchObject(CLEAN_PASS);
    expect(run({ blocks })).toMatchObject(failure(`the head's hash is ${headerHash(side)}`));
  });

  it("compares postStateHash", () => {
    expect(run({ postState: undefined, postStateHash: OTHER_HASH })).toMatchObject(failure("the state root is"));
  });

  it("warns that a proof of work is not checked, and knows no other seal", () => {
    expect(run({ sealEngine: "Ethash" })).toMatchObject(warning("proof of work"));
    expect(run({ sealEngine: "Clique" })).toMatchObject(failure("sealEngine"));
  });
});

describe("a transaction test", () => {
  // The example of EIP-155.
  const txbytes =
    "0xf86c098504a817c800825208943535353535353535353535353535353535353535880de0b6b3a76400008025a028ef61340bd939bc2195fe537567866003e1a15d3c71ff63e1590620aa636276a067cbe9d8997f761aecb703304b3800ccf555c9f3dc64214b297fb1966a3b6d83";
  const valid = {
    hash: "0x33469b22e9f636356c4160a87eb19df52b7412e8eac32a4a55ffe88ea8350788",
    sender: "0x9d8a62f656a8d1615c1294fd71e9cfb3e4855a4f",
    intrinsicGas: "0x5208",
  };
  const run = (result: object, bytes = txbytes, fork = "Shanghai") =>
    runTransactionCase({ txbytes: bytes, result: { [fork]: result } } as TransactionFixture, fork);

  it("compares the hash, the sender and the intrinsic gas", () => {
    expect(run(valid)).toMatchObject(CLEAN_PASS);
    expect(run({ ...valid, hash: OTHER_HASH })).toMatchObject(failure("the hash is"));
    expect(run({ ...valid, sender: ZERO_ADDRESS })).toMatchObject(failure("the sender is"));
    expect(run({ ...valid, intrinsicGas: "0x01" })).toMatchObject(failure("the intrinsic gas is 21000, expected 1"));
  });

  it("is judged by the rules of its fork, on chain 1", () => {
    expect(run(valid, txbytes, "Homestead")).toMatchObject(failure("was rejected"));
    const onChain2 = txbytes.replace("8025a0", "8027a0");
    expect(run({ exception: "TransactionException.INVALID_CHAINID" }, onChain2)).toMatchObject(CLEAN_PASS);
  });

  it("has a rejection's reason compared, and the hash that it states", () => {
    const short = txbytes.replace("825208", "825207");
    expect(run({ exception: TOO_LITTLE_GAS }, short)).toMatchObject(CLEAN_PASS);
    expect(run({ exception: OTHER_REASON }, short)).toMatchObject(failure(`; expected ${OTHER_REASON}`));
    expect(run({ exception: TOO_LITTLE_GAS, hash: valid.hash }, short)).toMatchObject(failure("txbytes gives"));
    expect(run({ exception: TOO_LITTLE_GAS })).toMatchObject(failure("was accepted"));
  });
});
