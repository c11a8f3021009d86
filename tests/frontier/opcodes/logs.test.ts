import { expectGas, expectWord, Op, probe } from "evmfill";
import { call, MAX_WORD, PATTERN, range, repeatByte, succeeds, toBytes } from "../../helpers/index.js";
import { Gas, yellowPaper } from "./spec.js";

const { stateTest } = yellowPaper;

stateTest("log")
  .description("LOGn records its topics in order and its data, for 375 gas, 375 a topic and 8 a byte.")
  .parametrize("topicCount", range(0, 4))
  .parametrize("size", [0, 1, 33])
  .define(({ pre, topicCount, size }) => {
    const topics = [PATTERN, 0n, MAX_WORD, 1n].slice(0, topicCount);
    const opcode = [Op.LOG0, Op.LOG1, Op.LOG2, Op.LOG3, Op.LOG4][topicCount] ?? Op.LOG0;
    const data = repeatByte(0xab, size);
    const gas = Gas.log + Gas.logTopic * topicCount + Gas.logByte * size;
    return probe(
      pre,
      [Op.CALLDATACOPY({ destOffset: 1, size }), expectGas(opcode.unchecked(1, size, ...topics), gas)],
      { tx: { data, expectedReceipt: { logs: [{ topics, data }] } } },
    );
  });

stateTest("log_address")
  .description("A log names the account that runs the code, and logs keep their order across frames.")
  .withAllCallOpcodes({ selector: (opcode) => opcode !== Op.STATICCALL })
  .define(({ pre, callOpcode }) => {
    const callee = pre.deployContract({ code: Op.LOG1(0, 0, 2) });
    const to = pre.deployContract({ code: [Op.LOG1(0, 0, 1), call(callee, { opcode: callOpcode }), Op.LOG1(0, 0, 3)] });
    const logs = [
      { address: to, topics: [1] },
      { address: callOpcode === Op.CALL ? callee : to, topics: [2] },
      { address: to, topics: [3] },
    ];
    return { tx: { sender: pre.fundEoa(), to, expectedReceipt: { logs } } };
  });

stateTest("logs_of_a_failed_frame")
  .description("A frame that fails drops its logs and those of the calls that it made.")
  .define(({ pre }) => {
    const failing = succeeds(pre, [Op.LOG1(0, 0, 1), succeeds(pre, Op.LOG1(0, 0, 2)), Op.INVALID]);
    return probe(pre, [expectWord(failing, false), Op.LOG1(0, 0, 3)], {
      tx: { expectedReceipt: { logs: [{ topics: [3] }] } },
    });
  });

stateTest("log_copies_its_data")
  .description("A later write to memory does not change a log.")
  .define(({ pre }) =>
    probe(pre, [Op.MSTORE(0, PATTERN), Op.LOG0(0, 32), Op.MSTORE(0, 0)], {
      tx: { expectedReceipt: { logs: [{ data: toBytes(PATTERN) }] } },
    }),
  );
