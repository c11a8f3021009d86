/** Forty cases a fork, each in three formats. It uses only what the first release exported. */
import { Initcode, Op, stateTest } from "evmfill";

const upTo = (count: number) => Array.from({ length: count }, (_, index) => index + 1);

stateTest("arithmetic")
  .parametrize("n", upTo(10))
  .define(({ pre, n }) => {
    const to = pre.deployContract({ code: [Op.SSTORE(0, Op.MUL(n, 7)), Op.SSTORE(1, Op.EXP(2, n))] });
    return { tx: { sender: pre.fundEoa(), to }, post: { [to]: { storage: { 0: 7 * n, 1: 2 ** n } } } };
  });

stateTest("call_with_value")
  .parametrize("value", upTo(10))
  .define(({ pre, value }) => {
    const address = pre.deployContract({ code: [Op.SSTORE(0, Op.CALLVALUE), Op.LOG1(0, 32, value)] });
    const to = pre.deployContract({ code: Op.SSTORE(0, Op.CALL({ address, value })), balance: 100 });
    return {
      tx: { type: 2, sender: pre.fundEoa(), to },
      post: { [to]: { storage: { 0: 1 } }, [address]: { balance: value, storage: { 0: value } } },
    };
  });

stateTest("creation")
  .parametrize("size", upTo(10))
  .define(({ pre, size }) => {
    const create = Op.CREATE2(0, 0, Op.CALLDATASIZE, size);
    const code = [Op.CALLDATACOPY(0, 0, Op.CALLDATASIZE), Op.SSTORE(0, Op.EXTCODESIZE(create))];
    const to = pre.deployContract({ code });
    const data = Initcode({ deployCode: new Uint8Array(size) });
    return { tx: { sender: pre.fundEoa(), to, data }, post: { [to]: { storage: { 0: size } } } };
  });

stateTest("identity_precompile")
  .parametrize("word", upTo(10))
  .define(({ pre, word }) => {
    const call = Op.STATICCALL(Op.GAS, 4, 0, 32, 32, 32);
    const to = pre.deployContract({ code: [Op.MSTORE(0, word), Op.SSTORE(0, call), Op.SSTORE(1, Op.MLOAD(32))] });
    const accessList = [{ address: to, storageKeys: [0, 1] }];
    return { tx: { sender: pre.fundEoa(), to, accessList }, post: { [to]: { storage: { 0: 1, 1: word } } } };
  });
