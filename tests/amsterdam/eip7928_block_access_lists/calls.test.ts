import { expectWord, Op, param, probe } from "evmfill";
import { call, memoryGas, resultOf, returning, succeeds, toBytes } from "../../helpers/index.js";
import { NEW_ACCOUNT_GAS } from "../eip8037_state_gas/spec.js";
import { ACCOUNT_WRITE, COLD_ACCOUNT_ACCESS, WARM_ACCESS } from "../eip8038_state_access_gas/spec.js";
import { listedIf, listing, metered, UNCHANGED } from "./entries.js";
import { CALL_STIPEND, eip7928 } from "./spec.js";

const { stateTest } = eip7928.validFrom("Amsterdam");

const CALL_VALUE = ACCOUNT_WRITE + CALL_STIPEND;
const accessGas = (isWarm: boolean) => (isWarm ? WARM_ACCESS : COLD_ACCOUNT_ACCESS);

/** Each call opcode, and those that can carry value with some. */
const SHAPES = [
  ...[Op.CALL, Op.CALLCODE, Op.DELEGATECALL, Op.STATICCALL].map((opcode) => ({ name: opcode.name, opcode, value: 0 })),
  ...[Op.CALL, Op.CALLCODE].map((opcode) => ({ name: `${opcode.name}_with_value`, opcode, value: 1 })),
];
const carrying = (value: number) => (value ? { value } : {});

stateTest("value_cost_comes_first")
  .description("A call with value reaches its target only after paying for the access and the transfer.")
  .parametrize("opcode", [Op.CALL, Op.CALLCODE])
  .parametrize("isWarm", [false, true])
  .parametrize("shortfall", [0, 1])
  .define(({ pre, opcode, isWarm, shortfall }) => {
    const { address } = pre.fundEoa(5);
    const moves = !shortfall && opcode === Op.CALL;
    return metered(pre, {
      code: opcode({ address, gas: 0, value: 1 }),
      gas: accessGas(isWarm) + CALL_VALUE - shortfall,
      succeeds: !shortfall,
      balance: 3,
      warm: isWarm ? [address] : [],
      entries: (self) => ({
        [address]: moves ? { balance: { 1: 6 } } : listedIf(!shortfall),
        [self]: moves ? { balance: { 1: 2 } } : UNCHANGED,
      }),
    });
  });

stateTest("memory_cost_comes_first")
  .description("A call reaches its target only after paying for the memory of its input and of its output.")
  .parametrize("shape", SHAPES)
  .parametrize("region", ["input", "output"] as const)
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shape: { opcode, value }, region, shortfall }) => {
    const { address } = pre.fundEoa(5);
    const sizes = region === "input" ? { argsSize: 2_048, retSize: 32 } : { argsSize: 32, retSize: 2_048 };
    return metered(pre, {
      code: opcode({ address, gas: 0, ...sizes, ...carrying(value) }),
      gas: COLD_ACCOUNT_ACCESS + memoryGas(2_048) + value * CALL_VALUE - shortfall,
      succeeds: !shortfall,
      balance: 1,
      entries: () => ({ [address]: shortfall ? null : opcode === Op.CALL && value ? { balance: { 1: 6 } } : {} }),
    });
  });

stateTest("new_account_cost_comes_after")
  .description("A call that cannot pay for a new account has already listed it, and a reservoir pays for no access.")
  .parametrize("isWarm", [false, true])
  .parametrize(
    ["extraGas", "stateGasReservoir", "outcome"],
    [
      param([-1, 0, "unlisted"], { id: "short_of_access" }),
      param([0, 0, "listed"], { id: "access_only" }),
      param([NEW_ACCOUNT_GAS - 1, 0, "listed"], { id: "short_of_account" }),
      param([NEW_ACCOUNT_GAS, 0, "paid"], { id: "exact" }),
      param([-1, NEW_ACCOUNT_GAS, "unlisted"], { id: "short_of_access_with_reservoir" }),
      param([0, NEW_ACCOUNT_GAS - 1, "listed"], { id: "reservoir_short" }),
      param([0, NEW_ACCOUNT_GAS, "paid"], { id: "reservoir_exact" }),
    ],
  )
  .define(({ pre, isWarm, extraGas, stateGasReservoir, outcome }) => {
    const address = pre.nonexistentAccount();
    return metered(pre, {
      code: Op.CALL({ address, gas: 0, value: 1 }),
      gas: accessGas(isWarm) + CALL_VALUE + extraGas,
      stateGasReservoir,
      succeeds: outcome === "paid",
      balance: 1,
      warm: isWarm ? [address] : [],
      entries: () => ({ [address]: outcome === "paid" ? { balance: { 1: 1 } } : listedIf(outcome === "listed") }),
    });
  });

stateTest("delegate_needs_gas")
  .description("A delegated account is listed when its own access is paid for, and its delegate when that one is too.")
  .parametrize("shape", SHAPES)
  .parametrize("warm", ["neither", "account", "delegate", "both"] as const)
  .parametrize("gasFor", ["nothing", "account", "almost_both", "both"] as const)
  .define(({ pre, shape: { opcode, value }, warm, gasFor }) => {
    const delegate = pre.deployContract({ code: Op.STOP });
    const { address } = pre.fundEoa({ amount: 5, delegation: delegate });
    const warmed = { neither: [], account: [address], delegate: [delegate], both: [address, delegate] }[warm];
    const first = accessGas(warm === "account" || warm === "both") + value * CALL_VALUE;
    const second = accessGas(warm === "delegate" || warm === "both");
    const succeeds = gasFor === "both";
    return metered(pre, {
      code: opcode({ address, gas: 0, ...carrying(value) }),
      gas: first + { nothing: -1, account: 0, almost_both: second - 1, both: second }[gasFor],
      succeeds,
      balance: 1,
      warm: warmed,
      entries: () => ({
        [address]: succeeds && value && opcode === Op.CALL ? { balance: { 1: 6 } } : listedIf(gasFor !== "nothing"),
        [delegate]: listedIf(succeeds),
      }),
    });
  });

stateTest("balance_too_low")
  .description("A call that lacks the value has listed its target, and the target's delegate, but runs nothing.")
  .parametrize("opcode", [Op.CALL, Op.CALLCODE])
  .parametrize("target", ["absent", "contract", "delegated", "precompile"] as const)
  .define(({ pre, opcode, target }) => {
    const contract = pre.deployContract({ code: Op.SLOAD(1) });
    const address = {
      absent: () => pre.nonexistentAccount(),
      contract: () => contract,
      delegated: () => pre.fundEoa({ delegation: contract }).address,
      precompile: () => toBytes(4, 20),
    }[target]();
    const caller = pre.deployContract({ code: returning(call(address, { opcode, value: 2 })), balance: 1 });
    const entries = { [contract]: listedIf(target === "delegated"), [address]: UNCHANGED, [caller]: UNCHANGED };
    return probe(pre, expectWord(resultOf(caller), 0), listing(entries));
  });

stateTest("value_in_static_frame")
  .description("CALL with value halts a static frame before it reaches its target, and CALLCODE does not.")
  .parametrize("opcode", [Op.CALL, Op.CALLCODE])
  .parametrize("isDelegated", [false, true])
  .define(({ pre, opcode, isDelegated }) => {
    const delegate = pre.deployContract({ code: Op.STOP });
    const { address } = pre.fundEoa(isDelegated ? { delegation: delegate } : {});
    const caller = pre.deployContract({ code: call(address, { opcode, value: 1 }), balance: 1 });
    const isAllowed = opcode === Op.CALLCODE;
    return probe(
      pre,
      expectWord(call(caller, { opcode: Op.STATICCALL }), isAllowed),
      listing({ [address]: listedIf(isAllowed), [delegate]: listedIf(isAllowed && isDelegated), [caller]: UNCHANGED }),
    );
  });

stateTest("kinds_of_delegate")
  .description("A call lists the delegate whatever is there, and follows a delegation only once.")
  .withAllCallOpcodes()
  .parametrize("kind", ["absent", "eoa", "precompile", "delegated", "itself"] as const)
  .define(({ pre, callOpcode: opcode, kind }) => {
    const beyond = pre.deployContract({ code: Op.STOP });
    const delegation = {
      absent: () => pre.nonexistentAccount(),
      eoa: () => pre.fundEoa(1).address,
      precompile: () => toBytes(9, 20),
      delegated: () => pre.fundEoa({ delegation: beyond }).address,
      itself: () => "Self" as const,
    }[kind]();
    const { address } = pre.fundEoa({ amount: 2, delegation });
    const entries = { [address]: UNCHANGED, [delegation === "Self" ? address : delegation]: UNCHANGED, [beyond]: null };
    // A designator that is run as code starts with an invalid instruction.
    const runs = kind !== "delegated" && kind !== "itself";
    return probe(pre, expectWord(call(address, { opcode }), runs), listing(entries));
  });

stateTest("delegate_outlives_a_revert")
  .description("A delegate stays listed when the frame that called it reverts, which makes it cold again.")
  .withAllCallOpcodes()
  .define(({ pre, callOpcode: opcode }) => {
    const delegate = pre.deployContract({ code: Op.STOP });
    const { address } = pre.fundEoa({ delegation: delegate });
    const coldRead = pre.deployContract({ code: Op.BALANCE(delegate) });
    const steps = [
      expectWord(succeeds(pre, [call(address, { opcode }), Op.REVERT(0, 0)]), false),
      expectWord(call(coldRead, { gas: COLD_ACCOUNT_ACCESS }), false, "the delegate is cold"),
    ];
    return probe(pre, steps, listing({ [address]: UNCHANGED, [delegate]: UNCHANGED }));
  });

stateTest("delegate_is_warmed")
  .description("The call that lists a delegate also makes it warm, even if it lacks the value.")
  .parametrize("shape", SHAPES)
  .define(({ pre, shape: { opcode, value } }) => {
    const delegate = pre.deployContract({ code: Op.STOP });
    const { address } = pre.fundEoa({ delegation: delegate });
    const warmRead = pre.deployContract({ code: Op.BALANCE(delegate) });
    const steps = [
      expectWord(call(address, { opcode, ...carrying(value) }), !value),
      expectWord(call(warmRead, { gas: 3 + WARM_ACCESS }), true, "the delegate is warm"),
    ];
    return probe(pre, steps, listing({ [address]: UNCHANGED, [delegate]: UNCHANGED }));
  });
