import { Op, stateTest } from "evmfill";
import { callPrecompile, numbers } from "../../helpers/precompile-call.js";
import { ECRECOVER, ECRECOVER_GAS, IDENTITY } from "./spec.js";

stateTest("neighbours")
  .description("The addresses beside the precompiles, and one that only ends like a precompile's, are empty accounts.")
  .parametrizeByFork("address", (fork) => {
    const precompiles = fork.precompiles();
    const near = precompiles.flatMap((address) => [BigInt(address) - 1n, BigInt(address) + 1n]);
    const candidates = [...new Set([...near, 2n ** 159n + 1n])].map((number) => numbers(20, number));
    return candidates.filter((address) => !precompiles.includes(address));
  })
  .define((context) => callPrecompile(context, { address: context.address, input: "0x01", gas: 0, output: "0x" }));

stateTest("no_code")
  .description("A precompile has no code to measure or copy.")
  .withAllPrecompiles()
  .define(({ pre, precompile }) => {
    const reader = pre.deployContract({
      code: [
        Op.SSTORE(0, Op.ISZERO(Op.EXTCODESIZE(precompile))),
        [Op.MSTORE(0, 1), Op.EXTCODECOPY(precompile, 0, 0, 32), Op.SSTORE(1, Op.ISZERO(Op.MLOAD(0)))],
      ],
    });
    return { tx: { sender: pre.fundEoa(), to: reader }, post: { [reader]: { storage: { 0: 1, 1: 1 } } } };
  });

stateTest("value_and_stipend")
  .description("The stipend of a call with value pays for the precompile. If it is too little, the value goes back.")
  .parametrize(
    ["wordCount", "succeeds"],
    [
      [761, 1],
      [762, 0],
    ],
  )
  .define(({ pre, wordCount, succeeds }) => {
    // The identity of 761 words costs 2,298 gas, and the stipend is 2,300.
    const code = Op.SSTORE(0, Op.CALL({ gas: 0, address: IDENTITY, value: 1, argsSize: 32 * wordCount }));
    const caller = pre.deployContract({ code, balance: 1 });
    return {
      tx: { sender: pre.fundEoa(), to: caller },
      post: {
        [caller]: { storage: { 0: succeeds }, balance: 1 - succeeds },
        [IDENTITY]: succeeds ? { balance: 1 } : null,
      },
    };
  });

stateTest("transaction_with_value_fails")
  .description("A transaction that cannot pay for a precompile uses all of its gas, and its value makes no account.")
  .validBefore("EIP2780") // Its tests add the price of the account.
  .define(({ pre }) => {
    const gasLimit = 21_000 + ECRECOVER_GAS - 1;
    return {
      tx: { sender: pre.fundEoa(), to: ECRECOVER, value: 1, gasLimit, expectedReceipt: { gasUsed: gasLimit } },
      post: { [ECRECOVER]: null },
    };
  });
