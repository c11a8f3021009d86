import { blockchainTest, CodeGasMeasure, Initcode, Op, stateTest } from "evmfill";
import { LAST_HASH, REVERSE } from "../../../evmfill.config.js";

stateTest("popcount")
  .validFrom("EIP9999")
  .parametrize(
    ["word", "bits"],
    [
      [1n, 1],
      [0xff00ffn, 16],
      [2n ** 256n - 1n, 256],
    ],
  )
  .define(({ pre, word, bits }) => {
    const contract = pre.deployContract({ code: Op.SSTORE(0, Op.POPCOUNT(word)) });
    return { tx: { sender: pre.fundEoa(), to: contract }, post: { [contract]: { storage: { 0: bits } } } };
  });

stateTest("popcount_gas")
  .validFrom("EIP9999")
  .define(({ pre }) => {
    const code = CodeGasMeasure({ code: Op.POPCOUNT(1), overheadCost: 3, extraStackItems: 1 });
    const contract = pre.deployContract({ code });
    return { tx: { sender: pre.fundEoa(), to: contract }, post: { [contract]: { storage: { 0: 5 } } } };
  });

stateTest("reverse")
  .validFrom("EIP9999")
  .parametrize("gas", [17, 18])
  .define(({ pre, gas }) => {
    const call = Op.STATICCALL({ gas, address: REVERSE, argsOffset: 30, argsSize: 2, retOffset: 30, retSize: 2 });
    const contract = pre.deployContract({
      code: [Op.MSTORE(0, 0x1234), Op.SSTORE(0, call), Op.SSTORE(1, Op.MLOAD(0))],
    });
    const storage = gas === 18 ? { 0: 1, 1: 0x3412 } : { 0: 0, 1: 0x1234 };
    return { tx: { sender: pre.fundEoa(), to: contract }, post: { [contract]: { storage } } };
  });

stateTest("code_size")
  .validFrom("Osaka")
  .parametrize("size", [32_768, 32_769])
  .define(({ pre, fork, size }) => {
    const create = Op.CREATE({ size: Op.CALLDATASIZE });
    const factory = pre.deployContract({
      code: [Op.CALLDATACOPY({ size: Op.CALLDATASIZE }), Op.SSTORE(0, Op.EXTCODESIZE(create))],
    });
    const fits = fork.isEipEnabled("EIP9999") && size === 32_768;
    return {
      tx: { sender: pre.fundEoa(), to: factory, data: Initcode({ deployCode: Op.STOP.repeat(size) }) },
      post: { [factory]: { storage: { 0: fits ? size : 0 } } },
    };
  });

blockchainTest("activates")
  .validAtTransitionTo("Draft")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const contract = pre.deployContract({ code: Op.SSTORE(Op.TIMESTAMP, Op.POPCOUNT(7)) });
    return {
      blocks: [14_999, 15_000].map((timestamp) => ({ timestamp, txs: [{ sender, to: contract }] })),
      post: { [contract]: { storage: { 14_999: 0, 15_000: 3 } }, [LAST_HASH]: { storage: { 0: "any" } } },
    };
  });
