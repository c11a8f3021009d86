import { extCall, jumpLoop, Op, testGroup } from "evmfill";
import { gasShares, looping } from "../workloads.js";

const { benchmarkTest } = testGroup().validFrom("Byzantium");

const OF_THE_CALL = [
  "ADDRESS",
  "CALLER",
  "CALLVALUE",
  "CALLDATASIZE",
  "CODESIZE",
  "RETURNDATASIZE",
  "SELFBALANCE",
] as const;
const OF_THE_TRANSACTION = ["ORIGIN", "GASPRICE"] as const;
const OF_THE_BLOCK = [
  "COINBASE",
  "TIMESTAMP",
  "NUMBER",
  "PREVRANDAO",
  "GASLIMIT",
  "CHAINID",
  "BASEFEE",
  "BLOBBASEFEE",
  "SLOTNUM",
] as const;

benchmarkTest("context")
  .description("Fills the stack with a value of the call, the transaction or the block.")
  .parametrize("opcode", [...OF_THE_CALL, ...OF_THE_TRANSACTION, ...OF_THE_BLOCK], {
    selector: (name, fork) => fork.validOpcodes().includes(name),
  })
  .define(({ opcode }) => ({
    targetOpcode: Op[opcode],
    codeGenerator: extCall({ attackBlock: Op[opcode], contractBalance: 1 }),
  }));

benchmarkTest("calldataload")
  .description("Each load gives the offset of the next. A short word must be padded.")
  .parametrize("size", [31, 32])
  .define(({ size }) =>
    looping(Op.CALLDATALOAD, {
      setup: Op.PUSH1(0),
      attackBlock: Op.CALLDATALOAD,
      txKwargs: { data: new Uint8Array(size) },
    }),
  );

benchmarkTest("blockhash")
  .description("Asks for the newest and the oldest hash that a client must keep, and for one past them.")
  .parametrize("age", [1, 256, 257])
  .define(({ age }) => ({
    setupBlocks: age === 256 ? Array(256).fill({}) : [],
    ...looping(Op.BLOCKHASH, { setup: Op.SUB(Op.NUMBER, age), attackBlock: Op.POP(Op.BLOCKHASH(Op.DUP1)) }),
  }));

benchmarkTest("blobhash")
  .description("Asks for a blob's hash. As many transactions carry a blob as the block has room for.")
  .validFrom("EIP4844")
  .define(({ pre, fork, gasBenchmarkValue }) => {
    const { to } = jumpLoop({ attackBlock: Op.POP(Op.BLOBHASH(0)) }).generate({ pre, fork });
    const sender = pre.fundEoa();
    const txs = gasShares(fork, gasBenchmarkValue).map((gasLimit, index) => ({
      sender,
      to,
      gasLimit,
      type: index < fork.maxBlobsPerBlock() ? (3 as const) : (2 as const),
    }));
    return { targetOpcode: Op.BLOBHASH, blocks: [{ txs }] };
  });
