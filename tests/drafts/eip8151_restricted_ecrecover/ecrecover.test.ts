import { secp256k1 } from "@noble/curves/secp256k1.js";
import { bytecode, type Code, type Eoa, expectExactGas, expectWarm, expectWord, Macros, Op, probe } from "evmfill";
import { call, PATTERN, resultOf, toBytes } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { ECRECOVER, ECRECOVER_GAS, eip8151 } from "./spec.js";

const argsSize = 128;

/** Puts the precompile's input for a signature of `signer` in memory. */
function signedBy(signer: Eoa): Code {
  const [digest, key] = [bytecode(toBytes(PATTERN)).bytes, bytecode(signer.key).bytes];
  const [parity = 0, ...rs] = secp256k1.sign(digest, key, { prehash: false, format: "recovered" });
  return Macros.MSTORE([digest, toBytes(27 + parity), Uint8Array.from(rs)]);
}

eip8151
  .stateTest("permitted")
  .description("A signer that is absent, has no code, or delegates is returned, and its delegate is not looked at.")
  .parametrize("account", ["absent", "plain", "delegating"])
  .define(({ pre, account }) => {
    const delegation = pre.deployContract({ code: Op.INVALID });
    const signer = pre.fundEoa(account === "delegating" ? { delegation } : { amount: account === "plain" ? 1 : 0 });
    const steps = [
      expectWord(resultOf(ECRECOVER, { argsSize }), signer),
      expectWarm(signer, true),
      expectWarm(delegation, false),
    ];
    return probe(pre, [signedBy(signer), steps]);
  });

eip8151
  .stateTest("withheld")
  .preAllocMutable()
  .description("A signer with any other code gives a word of zeros, and is warm afterwards.")
  .parametrize(
    "code",
    named<Code>({
      stop: Op.STOP,
      short_indicator: `0xef0100${"11".repeat(19)}`,
      long_indicator: `0xef0100${"11".repeat(21)}`,
      other_version: `0xef0101${"11".repeat(20)}`,
    }),
  )
  .define(({ pre, code }) => {
    const signer = pre.fundEoa(0);
    pre.set(signer.address, { nonce: 1, code });
    return probe(pre, [signedBy(signer), expectWord(resultOf(ECRECOVER, { argsSize }), 0), expectWarm(signer, true)]);
  });

eip8151
  .stateTest("gas")
  .description("A recovery pays for the access to its signer too.")
  .parametrize("isWarm", [false, true])
  .define(({ pre, fork, isWarm }) => {
    const signer = pre.fundEoa(1);
    const access = fork.gasCosts()[isWarm ? "warmAccess" : "coldAccountAccess"];
    const warming = isWarm ? Op.POP(Op.BALANCE(signer)) : [];
    return probe(pre, [
      signedBy(signer),
      warming,
      expectExactGas(ECRECOVER, ECRECOVER_GAS + access, { argsSize, opcode: Op.STATICCALL }),
    ]);
  });

eip8151
  .stateTest("failed_recovery")
  .description("A signature that fits no key gives a word of zeros, for the base price.")
  .define(({ pre }) => probe(pre, [expectExactGas(ECRECOVER, ECRECOVER_GAS), expectWord(resultOf(ECRECOVER), 0)]));

eip8151
  .stateTest("block_access_list")
  .validFrom("EIP7928")
  .description("The signer enters the block access list just if the access is paid for.")
  .parametrize("isPaid", [false, true])
  .define(({ pre, fork, isPaid }) => {
    const signer = pre.fundEoa(1);
    const gas = ECRECOVER_GAS + fork.gasCosts().coldAccountAccess - Number(!isPaid);
    const accountExpectations = { [signer.address]: isPaid ? ({ empty: true } as const) : null };
    return probe(pre, [signedBy(signer), expectWord(call(ECRECOVER, { argsSize, gas }), isPaid)], {
      expectedBlockAccessList: { accountExpectations },
    });
  });
