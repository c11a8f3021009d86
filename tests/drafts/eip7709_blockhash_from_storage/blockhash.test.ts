import { deployProbe, expectGas, expectWarm, expectWord, Op, type Pre, probe, While } from "evmfill";
import { call, MAX_WORD, resultOf } from "../../helpers/index.js";
import {
  BLOCKHASH_GAS,
  BLOCKHASH_SERVE_WINDOW,
  COLD_SLOAD_GAS,
  eip7709,
  HISTORY_SERVE_WINDOW,
  HISTORY_STORAGE_ADDRESS,
  WARM_SLOAD_GAS,
} from "./spec.js";

/** The window then spans the point at which the ring of slots starts again. */
const NOW = 2 * HISTORY_SERVE_WINDOW + 10;
const inBlockNow = { env: { number: NOW } };
const OLDEST = NOW - BLOCKHASH_SERVE_WINDOW;

/** Gives each of these blocks its own number for a hash. */
function setHistory(pre: Pre, numbers: readonly number[]): void {
  const storage = Object.fromEntries(numbers.map((number) => [number % HISTORY_SERVE_WINDOW, number]));
  pre.set(HISTORY_STORAGE_ADDRESS, { nonce: 1, code: Op.STOP, storage });
}

const withOwnHistory = eip7709.preAllocMutable().stateTestOnly();

withOwnHistory
  .stateTest("window")
  .description("It gives the stored word for the last 256 blocks, and zero for any other, whatever is stored.")
  .define(({ pre }) => {
    const [inside, outside] = [
      [NOW - 1, NOW - 10, NOW - 11, OLDEST],
      [OLDEST - 1, NOW, NOW + 1],
    ];
    setHistory(pre, [...inside, ...outside]);
    const wide = [2n ** 64n + BigInt(NOW - 1), MAX_WORD];
    const steps = [
      inside.map((number) => expectWord(Op.BLOCKHASH(number), number)),
      [...outside, ...wide].map((number) => expectWord(Op.BLOCKHASH(number), 0)),
    ];
    return probe(pre, steps, inBlockNow);
  });

withOwnHistory
  .stateTest("gas")
  .description("A block in the window costs a cold read and then a warm one; any other costs no read.")
  .define(({ pre }) => {
    setHistory(pre, [NOW - 1]);
    const steps = [
      expectGas(Op.BLOCKHASH(NOW - 1), BLOCKHASH_GAS + COLD_SLOAD_GAS, "cold"),
      expectGas(Op.BLOCKHASH(NOW - 1), BLOCKHASH_GAS + WARM_SLOAD_GAS, "warm"),
      expectGas(Op.BLOCKHASH(OLDEST), BLOCKHASH_GAS + COLD_SLOAD_GAS, "another slot, which is empty"),
      expectGas(Op.BLOCKHASH(OLDEST - 1), BLOCKHASH_GAS, "too old"),
      expectGas(Op.BLOCKHASH(NOW), BLOCKHASH_GAS, "this block"),
      expectWarm(HISTORY_STORAGE_ADDRESS, false, "only the slot is warmed"),
    ];
    return probe(pre, steps, inBlockNow);
  });

withOwnHistory
  .stateTest("hot_loop")
  .description("A thousand reads in a loop give the stored word each time.")
  .define(({ pre }) => {
    setHistory(pre, [NOW - 1]);
    const body = [Op.MSTORE(0, Op.ADD(Op.MLOAD(0), Op.BLOCKHASH(NOW - 1))), Op.MSTORE(32, Op.ADD(Op.MLOAD(32), 1))];
    const loop = While({ body, condition: Op.LT(Op.MLOAD(32), 1_000) });
    return probe(pre, [loop, expectWord(Op.MLOAD(0), 1_000 * (NOW - 1))], inBlockNow);
  });

eip7709
  .blockchainTest("shares_warmth")
  .description("The slot is the history contract's own: an access list or a call warms it, and a revert cools it.")
  .define(({ pre }) => {
    const reverting = pre.deployContract({ code: [Op.BLOCKHASH(2), Op.REVERT(0, 0)] });
    const { address: to, post } = deployProbe(pre, [
      expectGas(Op.BLOCKHASH(0), BLOCKHASH_GAS + WARM_SLOAD_GAS, "listed"),
      Op.MSTORE(0, 1),
      Op.MSTORE(32, resultOf(HISTORY_STORAGE_ADDRESS, { argsSize: 32 })),
      expectGas(Op.BLOCKHASH(1), BLOCKHASH_GAS + WARM_SLOAD_GAS, "read by the contract"),
      expectWord(Op.EQ(Op.BLOCKHASH(1), Op.MLOAD(32)), true, "the contract's answer"),
      expectWord(Op.ISZERO(Op.MLOAD(32)), false),
      expectWord(call(reverting), false),
      expectGas(Op.BLOCKHASH(2), BLOCKHASH_GAS + COLD_SLOAD_GAS, "read in a frame that reverted"),
    ]);
    const accessList = [{ address: HISTORY_STORAGE_ADDRESS, storageKeys: [0] }] as const;
    return { blocks: [{}, {}, { txs: [{ sender: pre.fundEoa(), to, accessList }] }], post };
  });

eip7709
  .blockchainTest("block_access_list")
  .validFrom("EIP7928")
  .description("A read enters the block access list just if it is in the window and paid for.")
  .define(({ pre }) => {
    const unpaid = call(pre.deployContract({ code: Op.BLOCKHASH(1) }), { gas: COLD_SLOAD_GAS });
    const { address: to, post } = deployProbe(pre, [
      Op.POP(Op.BLOCKHASH(0)),
      Op.POP(Op.BLOCKHASH(3)),
      expectWord(unpaid, false),
    ]);
    const accountExpectations = { [HISTORY_STORAGE_ADDRESS]: { storageReads: [0], exact: true } };
    return {
      blocks: [{}, {}, { txs: [{ sender: pre.fundEoa(), to }], expectedBlockAccessList: { accountExpectations } }],
      post,
    };
  });
