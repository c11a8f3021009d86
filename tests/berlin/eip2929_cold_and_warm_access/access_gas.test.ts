import { type Code, expectExactGas, expectGas, expectWord, type Fork, gasOf, Op, probe } from "evmfill";
import { COLD_ACCOUNT_ACCESS, sstoreCost } from "../../amsterdam/eip8038_state_access_gas/spec.js";
import { PUSH_GAS, resultOf, returning } from "../../helpers/index.js";
import {
  ACCOUNT_READS,
  COLD_ACCOUNT_ACCESS_COST,
  COLD_SLOAD_COST,
  eip2929,
  SELFDESTRUCT_GAS,
  SSTORE_RESET_GAS,
  SSTORE_SET_GAS,
  WARM_STORAGE_READ_COST,
} from "./spec.js";

const prices = eip2929.validFrom("Berlin");
const { stateTest } = prices;
const reads = prices.parametrize("read", Object.values(ACCOUNT_READS), { ids: Object.keys(ACCOUNT_READS) });

/** EIP-8038 makes a cold access dearer, and adds a warm one to the instructions that read code. */
function accessGas(fork: Fork, read?: (typeof ACCOUNT_READS)[keyof typeof ACCOUNT_READS]) {
  if (!fork.isEipEnabled("EIP8038")) return { cold: COLD_ACCOUNT_ACCESS_COST, warm: WARM_STORAGE_READ_COST };
  const codeRead =
    read === ACCOUNT_READS.EXTCODESIZE || read === ACCOUNT_READS.EXTCODECOPY ? WARM_STORAGE_READ_COST : 0;
  return { cold: COLD_ACCOUNT_ACCESS + codeRead, warm: WARM_STORAGE_READ_COST + codeRead };
}

reads
  .stateTest("cold_then_warm")
  .description(
    "The first access to an account has the cold price and each later one the warm, whether it exists or not.",
  )
  .parametrize("exists", [true, false])
  .define(({ pre, fork, read, exists }) => {
    const address = exists ? pre.deployContract({ code: Op.STOP }) : pre.nonexistentAccount();
    return probe(pre, [
      expectGas(read(address), accessGas(fork, read).cold),
      expectGas(read(address), accessGas(fork, read).warm),
    ]);
  });

reads
  .stateTest("cold_exact_gas")
  .description("A cold access runs on exactly its gas, and one that falls short warms nothing.")
  .define(({ pre, fork, read }) => {
    const code = read(pre.fundEoa().address);
    return probe(
      pre,
      expectExactGas(pre.deployContract({ code }), code.maxStackHeight * PUSH_GAS + accessGas(fork, read).cold),
    );
  });

eip2929
  .stateTest("sload")
  .description("The first read of a slot costs 2,100 gas, and each later one 100.")
  .validFrom("Berlin")
  .define(({ pre }) =>
    probe(pre, [
      expectGas(Op.SLOAD(0), COLD_SLOAD_COST),
      expectGas(Op.SLOAD(0), WARM_STORAGE_READ_COST),
      expectGas(Op.SLOAD(1), COLD_SLOAD_COST),
      expectExactGas(pre.deployContract({ code: Op.SLOAD(0) }), PUSH_GAS + COLD_SLOAD_COST),
    ]),
  );

stateTest("sstore")
  .description("A write to a cold slot pays for the cold access, and warms it.")
  .parametrize(
    ["original", "value", "gas"],
    [
      [0, 0, WARM_STORAGE_READ_COST],
      [0, 1, SSTORE_SET_GAS],
      [1, 1, WARM_STORAGE_READ_COST],
      [1, 2, SSTORE_RESET_GAS],
      [1, 0, SSTORE_RESET_GAS],
    ],
  )
  .define(({ pre, fork, original, value, gas: berlinGas }) => {
    // EIP-8038 counts the warm access as a part of the cold one, where this EIP adds the two.
    const { execution } = sstoreCost(original, original, value);
    const isRepriced = fork.isEipEnabled("EIP8038");
    const gas = isRepriced ? execution : berlinGas;
    const coldGas = gas + COLD_SLOAD_COST - (isRepriced ? WARM_STORAGE_READ_COST : 0);
    const run = (code: Code) => resultOf(pre.deployContract({ code, storage: { 0: original } }));
    const write = Op.SSTORE(0, value);
    return probe(pre, [
      expectWord(run(returning(gasOf(write))), coldGas, "cold"),
      expectWord(run([Op.SLOAD(0), returning(gasOf(write))]), gas, "warm"),
      expectWord(run([write, returning(gasOf(Op.SLOAD(0)))]), WARM_STORAGE_READ_COST, "read afterwards"),
    ]);
  });

stateTest("selfdestruct")
  .description("SELFDESTRUCT pays for a cold beneficiary, and nothing for a warm one.")
  .parametrize("isWarm", [false, true])
  .define(({ pre, fork, isWarm }) => {
    const beneficiary = pre.fundEoa();
    const victim = pre.deployContract({ code: Op.SELFDESTRUCT(beneficiary) });
    return probe(pre, [
      isWarm ? Op.BALANCE(beneficiary) : [],
      expectExactGas(victim, PUSH_GAS + SELFDESTRUCT_GAS + (isWarm ? 0 : accessGas(fork).cold)),
    ]);
  });
