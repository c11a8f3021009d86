import { type AuthorizationSpec, expectWord, Op, param, probe } from "evmfill";
import { call, MAX_NONCE, range, SECP256K1_ORDER, submit, toBytes } from "../../helpers/index.js";
import { CALL_COST, EXECUTION_PER_AUTH_BASE_COST } from "../eip2780_intrinsic_gas/spec.js";
import { DELEGATION_GAS, NEW_ACCOUNT_GAS } from "../eip8037_state_gas/spec.js";
import { ACCOUNT_WRITE, COLD_ACCOUNT_ACCESS } from "../eip8038_state_access_gas/spec.js";
import { ENDINGS } from "../frames.js";
import { designator, listedIf, listing, UNCHANGED } from "./entries.js";
import { eip7928 } from "./spec.js";

const { stateTest, blockchainTest } = eip7928.validFrom("Amsterdam");

const [A, B, NONE] = [toBytes(0xaaaa, 20), toBytes(0xbbbb, 20), toBytes(0, 20)];
/** In a history, each letter is a delegate, and 0 is none. */
const delegateOf = (letter?: string) => (letter === "a" ? A : letter === "b" ? B : NONE);
const codeOf = (letter?: string) => (letter === "0" ? [] : designator(delegateOf(letter)));
const TWO_STEPS = ["000", "00a", "0a0", "0aa", "0ab", "a00", "a0a", "a0b", "aa0", "aaa", "aab", "ab0", "aba", "abb"];

stateTest("in_one_transaction")
  .description("An authority lists its last nonce, its code if that ends up different, and none of its delegates.")
  .parametrize("history", ["00", "0a", "a0", "aa", "ab", ...TWO_STEPS.filter((history) => history !== "000")])
  .define(({ pre, history }) => {
    const [first, ...steps] = history;
    const signer = pre.fundEoa(first === "a" ? { delegation: A } : {});
    const nonce = Number(first === "a") + steps.length;
    const authorizationList = steps.map((letter) => ({ signer, address: delegateOf(letter) }));
    const code = steps.at(-1) === first ? {} : { 1: codeOf(steps.at(-1)) };
    return {
      tx: { sender: pre.fundEoa(), authorizationList },
      post: { [signer.address]: { nonce } },
      ...listing({ [signer.address]: { nonce: { 1: nonce }, code }, [A]: null, [B]: null, [NONE]: null }),
    };
  });

blockchainTest("in_two_transactions")
  .description("A delegation is compared with the code before its own transaction, not with that before the block.")
  .parametrize("history", TWO_STEPS)
  .define(({ pre, history }) => {
    const [first, ...steps] = history;
    const [sender, signer] = [pre.fundEoa(), pre.fundEoa({ amount: 1, ...(first === "a" && { delegation: A }) })];
    const start = Number(first === "a");
    const txs = steps.map((letter) => ({ sender, authorizationList: [{ signer, address: delegateOf(letter) }] }));
    const code = Object.fromEntries(
      steps.flatMap((letter, at) => (letter === history[at] ? [] : [[at + 1, codeOf(letter)]])),
    );
    return { blocks: [{ txs, ...listing({ [signer.address]: { nonce: { 1: start + 1, 2: start + 2 }, code } }) }] };
  });

stateTest("new_authority")
  .description("An authority that had no account gets a nonce, and no balance change.")
  .parametrize("letter", ["a", "0"], { ids: ["sets", "clears"] })
  .define(({ pre, letter }) => {
    const signer = pre.fundEoa(0);
    return {
      ...submit(pre, { authorizationList: [{ signer, address: delegateOf(letter) }] }),
      ...listing({ [signer.address]: { nonce: { 1: 1 }, code: letter === "a" ? { 1: designator(A) } : {} } }),
    };
  });

stateTest("refused")
  .description("A refused authorization lists its authority only if the check that fails needs the account.")
  .parametrize(["fields", "isLoaded"], [
    param([{ chainId: 999 }, false], { id: "other_chain" }),
    param([{ nonce: MAX_NONCE }, false], { id: "largest_nonce" }),
    param([{ v: 2 }, false], { id: "bad_parity" }),
    param([{ s: SECP256K1_ORDER - 1n }, false], { id: "high_s" }),
    param([{ r: 0 }, false], { id: "zero_r" }),
    param([{ nonce: 7 }, true], { id: "wrong_nonce" }),
    param([{ nonce: MAX_NONCE - 1n }, true], { id: "wrong_nonce_below_the_largest" }),
  ] satisfies ReturnType<typeof param<[Partial<AuthorizationSpec>, boolean]>>[])
  .parametrize("exists", [true, false])
  .define(({ pre, fields, isLoaded, exists }) => {
    const signer = pre.fundEoa(Number(exists));
    return {
      ...submit(pre, { authorizationList: [{ signer, address: A, ...fields }] }),
      ...listing({ [signer.address]: listedIf(isLoaded), [A]: null, [NONE]: null }),
    };
  });

stateTest("authority_has_code")
  .description("An authority that is refused for having code is listed unchanged.")
  .preAllocMutable()
  .define(({ pre }) => {
    const signer = pre.fundEoa({ code: Op.STOP });
    return {
      ...submit(pre, { authorizationList: [{ signer, address: A }] }),
      ...listing({ [signer.address]: UNCHANGED }),
    };
  });

stateTest("delegation_outlives_execution")
  .description("A delegation stays listed when the code that it leads to fails, and that code's slots become reads.")
  .parametrize("ending", ["stop", "revert", "halt"] as const)
  .parametrize("authority", ["sponsored", "sender"] as const)
  .define(({ pre, ending, authority }) => {
    const sender = pre.fundEoa();
    const signer = authority === "sender" ? sender : pre.fundEoa(1);
    const delegate = pre.deployContract({ code: [Op.SSTORE(1, 7), ENDINGS[ending]] });
    const status = ending === "stop";
    const nonce = signer === sender ? 2 : 1;
    return {
      tx: { sender, to: signer, authorizationList: [{ signer, address: delegate }], expectedReceipt: { status } },
      post: { [signer.address]: { nonce } },
      ...listing({
        [delegate]: UNCHANGED,
        [signer.address]: {
          nonce: { 1: nonce },
          balance: signer === sender ? "any" : {},
          code: { 1: designator(delegate) },
          ...(status ? { writes: [[1, { 1: 7 }]] } : { reads: [1] }),
        },
      }),
    };
  });

stateTest("replaced_delegate")
  .description("Calling an account that the transaction has delegated anew lists the new delegate, and not the old.")
  .parametrize("letter", ["b", "0"], { ids: ["replaced", "cleared"] })
  .parametrize("via", ["transaction", "CALL"] as const)
  .define(({ pre, letter, via }) => {
    const signer = pre.fundEoa({ delegation: A });
    const authorizationList = [{ signer, address: delegateOf(letter) }];
    const entries = listing({
      [signer.address]: { nonce: { 1: 2 }, code: { 1: codeOf(letter) } },
      [A]: null,
      [B]: listedIf(letter === "b"),
      [NONE]: null,
    });
    return via === "CALL"
      ? probe(pre, expectWord(call(signer), true), { tx: { authorizationList }, ...entries })
      : { ...submit(pre, { to: signer, authorizationList }), ...entries };
  });

stateTest("delegated_sender")
  .description("A sender's own delegate is listed only if the transaction calls the sender.")
  .parametrize("callsItself", [false, true])
  .define(({ pre, callsItself }) => {
    const sender = pre.fundEoa({ delegation: A });
    return { ...submit(pre, { sender, to: callsItself ? sender : B }), ...listing({ [A]: listedIf(callsItself) }) };
  });

stateTest("out_of_gas_among_authorizations")
  .description("Running out of gas before the first frame undoes every delegation, and lists only what was reached.")
  .parametrize("exists", [true, false])
  .parametrize("gasFor", ["nothing", "almost_first", "first", "almost_second", "second", "almost_all", "all"] as const)
  .define(({ pre, exists, gasFor }) => {
    const signers = [pre.fundEoa(Number(exists)), pre.fundEoa(Number(exists))] as const;
    const to = pre.fundEoa({ delegation: B });
    const each = (exists ? 0 : NEW_ACCOUNT_GAS) + ACCOUNT_WRITE + DELEGATION_GAS;
    const all = 2 * each + COLD_ACCOUNT_ACCESS;
    const gas = {
      nothing: 0,
      almost_first: each - 1,
      first: each,
      almost_second: 2 * each - 1,
      second: 2 * each,
      almost_all: all - 1,
      all,
    }[gasFor];
    const status = gas === all;
    const delegated = { nonce: { 1: 1 }, code: { 1: designator(A) } };
    return {
      ...submit(pre, {
        to,
        gasLimit: CALL_COST + 2 * EXECUTION_PER_AUTH_BASE_COST + gas,
        authorizationList: signers.map((signer) => ({ signer, address: A })),
        expectedReceipt: { status },
      }),
      ...listing({
        [signers[0].address]: status ? delegated : UNCHANGED,
        [signers[1].address]: status ? delegated : listedIf(gas >= each),
        [to.address]: listedIf(gas >= 2 * each),
        [B]: listedIf(status),
      }),
    };
  });

stateTest("every_field_at_once")
  .description("One account can have a nonce, a balance, code, a write and a read at one index.")
  .define(({ pre }) => {
    const signer = pre.fundEoa(5);
    const delegate = pre.deployContract({ code: [Op.SSTORE(1, 7), Op.SLOAD(2), Op.CREATE(0, 0, 0)] });
    const entry = { nonce: { 1: 2 }, balance: { 1: 8 }, code: { 1: designator(delegate) }, reads: [2] };
    return {
      ...submit(pre, { to: signer, value: 3, authorizationList: [{ signer, address: delegate }] }),
      ...listing({ [signer.address]: { ...entry, writes: [[1, { 1: 7 }]] } }),
    };
  });

stateTest("senders_delegation_undone")
  .description("A sender whose own authorization is undone for lack of gas lists its transaction's nonce, and no code.")
  .parametrize("history", ["0a", "ab", "a0"])
  .define(({ pre, history: [first, next] }) => {
    const sender = pre.fundEoa(first === "a" ? { delegation: A } : {});
    const nonce = Number(first === "a") + 1;
    // Enough for the authorization, and not for the recipient's delegate.
    const gasLimit = CALL_COST + EXECUTION_PER_AUTH_BASE_COST + (first === "a" ? 0 : DELEGATION_GAS);
    const to = pre.fundEoa({ delegation: toBytes(0xcccc, 20) });
    const authorizationList = [{ signer: sender, address: delegateOf(next) }];
    return {
      tx: { sender, to, gasLimit, authorizationList, expectedReceipt: { status: false } },
      post: { [sender.address]: { nonce, code: codeOf(first) } },
      ...listing({ [sender.address]: { nonce: { 1: nonce }, balance: "any" }, [to.address]: UNCHANGED }),
    };
  });

blockchainTest("in_many_transactions")
  .description("Code changes are listed in the order of their indices, however many there are.")
  .define(({ pre }) => {
    const [sender, signer] = [pre.fundEoa(), pre.fundEoa(1)];
    const indices = range(1, 12);
    const delegate = (index: number) => toBytes(0x1000 - index, 20);
    const txs = indices.map((index) => ({ sender, authorizationList: [{ signer, address: delegate(index) }] }));
    const nonce = Object.fromEntries(indices.map((index) => [index, index]));
    const code = Object.fromEntries(indices.map((index) => [index, designator(delegate(index))]));
    return { blocks: [{ txs, ...listing({ [signer.address]: { nonce, code } }) }] };
  });

blockchainTest("authority_touched_earlier")
  .description("An absent authority is still a new account after an earlier transaction has only touched it.")
  .define(({ pre }) => {
    const [sender, signer] = [pre.fundEoa(), pre.fundEoa(0)];
    const gasUsed = CALL_COST + EXECUTION_PER_AUTH_BASE_COST + NEW_ACCOUNT_GAS + ACCOUNT_WRITE + DELEGATION_GAS;
    const txs = [
      { sender, to: pre.deployContract({ code: Op.SELFDESTRUCT(signer) }) },
      { sender, authorizationList: [{ signer, address: A }], expectedReceipt: { gasUsed } },
    ];
    return { blocks: [{ txs, ...listing({ [signer.address]: { nonce: { 2: 1 }, code: { 2: designator(A) } } }) }] };
  });
