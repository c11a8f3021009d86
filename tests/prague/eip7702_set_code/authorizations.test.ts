import { secp256k1 } from "@noble/curves/secp256k1.js";
import {
  bytecode,
  expectWarm,
  expectWord,
  keccak256,
  Op,
  param,
  probe,
  TransactionException,
  validFromFork,
} from "evmfill";
import { call, MAX_NONCE, MAX_WORD, SECP256K1_ORDER, submit, toBytes } from "../../helpers/index.js";
import { eip7702, indicator, ZERO_ADDRESS } from "./spec.js";

const { stateTest, blockchainTest, transactionTest } = eip7702.validFrom("Prague");

stateTest("sets_code")
  .description("An authorization sets the indicator and raises the nonce, in time for the transaction's own call.")
  .parametrize("balance", [0, 1])
  .parametrize("anyChain", [true, false])
  .define(({ pre, chainId, balance, anyChain }) => {
    const [signer, address] = [pre.fundEoa(balance), pre.deployContract({ code: Op.SSTORE(0, Op.ADDRESS) })];
    return {
      tx: {
        sender: pre.fundEoa(),
        to: signer,
        authorizationList: [{ signer, address, chainId: anyChain ? 0 : chainId }],
      },
      post: {
        [signer.address]: { nonce: 1, balance, code: indicator(address), storage: { 0: signer } },
        [address]: { storage: {} },
      },
    };
  });

stateTest("self_sponsored")
  .description("The sender's own authorization needs the nonce after the transaction's.")
  .parametrize("nonce", [0, 1, 2])
  .define(({ pre, nonce }) => {
    const [sender, address] = [pre.fundEoa(), pre.nonexistentAccount()];
    return {
      tx: { sender, authorizationList: [{ signer: sender, address, nonce }] },
      post: { [sender.address]: nonce === 1 ? { nonce: 2, code: indicator(address) } : { nonce: 1, code: "0x" } },
    };
  });

stateTest("invalid_tuple_is_skipped")
  .description(
    "An invalid tuple changes nothing and the next still applies. Its signer is warm only if it was recovered.",
  )
  .parametrize(
    ["fault", "isRecovered"],
    [
      param([{ chainId: 0xdead }, false], { id: "other_chain" }),
      param([{ chainId: 2n ** 64n + 1n }, false], { id: "wide_chain_id" }),
      param([{ nonce: MAX_NONCE }, false], { id: "max_nonce" }),
      param([{ nonce: 1 }, true], { id: "wrong_nonce" }),
      param([{ v: 2 }, false], { id: "parity_2" }),
      param([{ v: 27 }, false], { id: "parity_27" }),
      param([{ r: 0 }, false], { id: "zero_r" }),
      param([{ s: 0 }, false], { id: "zero_s" }),
      param([{ r: SECP256K1_ORDER }, false], { id: "r_is_order" }),
      param([{ s: MAX_WORD }, false], { id: "max_s" }),
    ],
  )
  .define(({ pre, fault, isRecovered }) => {
    const [signer, next, address] = [pre.fundEoa(1), pre.fundEoa(1), pre.nonexistentAccount()];
    return probe(pre, expectWarm(signer, isRecovered), {
      tx: {
        authorizationList: [
          { signer, address, ...fault },
          { signer: next, address },
        ],
      },
      post: { [signer.address]: { nonce: 0, code: "0x" }, [next.address]: { nonce: 1, code: indicator(address) } },
    });
  });

stateTest("high_s")
  .description("The mirror image of a valid signature, with its high s, is skipped.")
  .parametrize("isMirrored", [false, true])
  .define(({ pre, isMirrored }) => {
    const [signer, address] = [pre.fundEoa(1), pre.nonexistentAccount()];
    const digest = bytecode(keccak256(["0x05d78094", address, "0x80"])).bytes;
    const signature = secp256k1.sign(digest, bytecode(signer.key).bytes, { prehash: false, format: "recovered" });
    const { r, s, recovery = 0 } = secp256k1.Signature.fromBytes(signature, "recovered");
    const authorization = isMirrored ? { v: 1 - recovery, r, s: SECP256K1_ORDER - s } : { v: recovery, r, s };
    return {
      tx: {
        sender: pre.fundEoa(),
        authorizationList: [{ address, ...authorization }],
        expectedReceipt: { status: true },
      },
      post: { [signer.address]: { code: isMirrored ? "0x" : indicator(address) } },
    };
  });

stateTest("nonce_limit")
  .description("An authorization may raise a nonce to 2^64 - 1, and no further.")
  .preAllocMutable()
  .parametrize("nonce", [MAX_NONCE - 1n, MAX_NONCE])
  .define(({ pre, nonce }) => {
    const [signer, address] = [pre.fundEoa({ nonce }), pre.nonexistentAccount()];
    return {
      tx: { sender: pre.fundEoa(), authorizationList: [{ signer, address, nonce }], expectedReceipt: { status: true } },
      post: { [signer.address]: { nonce: MAX_NONCE, code: nonce < MAX_NONCE ? indicator(address) : "0x" } },
    };
  });

stateTest("signer_with_code")
  .description("An account whose code is no indicator cannot delegate, and is warmed all the same.")
  .preAllocMutable()
  .define(({ pre }) => {
    const signer = pre.fundEoa({ code: Op.STOP, nonce: 1 });
    return probe(pre, expectWarm(signer, true), {
      tx: { authorizationList: [{ signer, address: pre.nonexistentAccount() }] },
      post: { [signer.address]: { nonce: 1, code: Op.STOP } },
    });
  });

stateTest("last_valid_wins")
  .description("Of one signer's tuples, the last that is valid in its turn decides.")
  .parametrize(
    ["nonces", "winner"],
    [
      [[0, 1], 1],
      [[0, 0], 0],
      [[1, 0], 1],
    ],
    { ids: ["ascending", "repeated", "descending"] },
  )
  .define(({ pre, nonces, winner }) => {
    const signer = pre.fundEoa(0);
    const target = (index: number) => toBytes(0xa000 + index, 20);
    return {
      tx: {
        sender: pre.fundEoa(),
        authorizationList: nonces.map((nonce, index) => ({ signer, nonce, address: target(index) })),
      },
      post: { [signer.address]: { code: indicator(target(winner)) } },
    };
  });

stateTest("zero_address_clears")
  .description("The zero address removes the indicator, and leaves the storage.")
  .parametrize("wasDelegated", [true, false])
  .define(({ pre, wasDelegated }) => {
    const signer = pre.fundEoa(
      wasDelegated ? { delegation: pre.deployContract({ code: Op.INVALID }), storage: { 0: 1 } } : 0,
    );
    return probe(pre, [expectWord(call(signer), true), expectWord(Op.EXTCODEHASH(signer), keccak256([]))], {
      tx: { authorizationList: [{ signer, address: ZERO_ADDRESS }] },
      post: { [signer.address]: { code: "0x", nonce: wasDelegated ? 2 : 1, storage: wasDelegated ? { 0: 1 } : {} } },
    });
  });

stateTest("outlasts_failure")
  .description("The delegation stays when execution fails.")
  .parametrize("code", [Op.REVERT(0, 0), Op.INVALID], { ids: ["revert", "halt"] })
  .define(({ pre, code }) => {
    const [signer, address] = [pre.fundEoa(0), pre.deployContract({ code })];
    return {
      tx: {
        sender: pre.fundEoa(),
        to: signer,
        authorizationList: [{ signer, address }],
        expectedReceipt: { status: 0 },
      },
      post: { [signer.address]: { nonce: 1, code: indicator(address) } },
    };
  });

blockchainTest("replaced_in_one_block")
  .description("A new delegation takes effect at once, and finds the storage of the old one.")
  .verifySync()
  .define(({ pre }) => {
    const [sender, signer] = [pre.fundEoa(), pre.fundEoa()];
    const txs = [1, 10].map((amount) => ({
      sender,
      to: signer,
      authorizationList: [{ signer, address: pre.deployContract({ code: Op.SSTORE(0, Op.ADD(Op.SLOAD(0), amount)) }) }],
    }));
    return {
      blocks: [{ txs: [...txs, { sender: signer, to: signer }] }],
      post: { [signer.address]: { nonce: 3, storage: { 0: 21 } } },
    };
  });

stateTest("empty_list")
  .description("A transaction of type 4 has at least one authorization.")
  .define(({ pre }) =>
    submit(pre, { authorizationList: [], error: TransactionException.TYPE_4_EMPTY_AUTHORIZATION_LIST }),
  );

stateTest("no_creation")
  .description("A transaction of type 4 cannot create a contract.")
  .define(({ pre }) => submit(pre, { type: 4, to: null, error: TransactionException.TYPE_4_TX_CONTRACT_CREATION }));

transactionTest("field_too_wide")
  .description("A tuple whose field exceeds its width makes the whole transaction invalid.")
  .parametrize(
    "field",
    [{ chainId: 2n ** 256n }, { nonce: 2n ** 64n }, { v: 256 }, { r: 2n ** 256n }, { s: 2n ** 256n }],
    { ids: (field) => Object.keys(field).join() },
  )
  .define(({ pre, field }) => ({
    tx: {
      sender: pre.fundEoa(),
      gasLimit: 100_000,
      authorizationList: [{ signer: pre.fundEoa(), address: ZERO_ADDRESS, ...field }],
      error: [
        TransactionException.TYPE_4_INVALID_AUTHORIZATION_FORMAT,
        TransactionException.TYPE_4_INVALID_AUTHORITY_SIGNATURE,
      ],
    },
  }));

blockchainTest("activates")
  .description("A transaction of type 4 is invalid up to the fork, and valid from it.")
  .validAtTransitionTo("Prague")
  .verifySync()
  .define(({ pre }) =>
    validFromFork({ type: 4, sender: pre.fundEoa() }, [
      TransactionException.TYPE_4_TX_PRE_FORK,
      TransactionException.TYPE_NOT_SUPPORTED,
    ]),
  );
