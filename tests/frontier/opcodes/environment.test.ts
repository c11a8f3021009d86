import { deployProbe, expectWord, Op, probe } from "evmfill";
import { ETHER, MAX_WORD, range, resultOf, returning, wrap } from "../../helpers/index.js";
import { named } from "../../helpers/precompile-call.js";
import { yellowPaper } from "./spec.js";

const { stateTest, blockchainTest } = yellowPaper;

stateTest("block_fields")
  .description("COINBASE, TIMESTAMP, NUMBER and GASLIMIT give the block's fields.")
  .parametrize("timestamp", [1, 2 ** 32, 2 ** 53 - 1], {
    // Before Paris a client refuses a block from the future by its own clock.
    selector: (timestamp, fork) => timestamp === 1 || fork.gte("Paris"),
  })
  .define(({ pre, timestamp }) => {
    const env = { coinbase: pre.nonexistentAccount(), timestamp, gasLimit: 12_345_678 };
    return probe(
      pre,
      [
        expectWord(Op.COINBASE, env.coinbase),
        expectWord(Op.TIMESTAMP, timestamp),
        expectWord(Op.NUMBER, 1),
        expectWord(Op.GASLIMIT, env.gasLimit),
      ],
      { env },
    );
  });

stateTest("transaction_fields")
  .description("ORIGIN, CALLER, CALLVALUE and GASPRICE give the transaction's fields.")
  .define(({ pre }) => {
    const tx = { sender: pre.fundEoa(), value: ETHER + 1n, gasPrice: 1_234 };
    return probe(
      pre,
      [
        expectWord(Op.ORIGIN, tx.sender),
        expectWord(Op.CALLER, tx.sender),
        expectWord(Op.CALLVALUE, tx.value),
        expectWord(Op.GASPRICE, tx.gasPrice),
      ],
      { tx },
    );
  });

stateTest("balance")
  .description("BALANCE sees the value just received, and a sender that has paid for all of its gas.")
  .define(({ pre }) =>
    probe(
      pre,
      [
        expectWord(Op.BALANCE(Op.ADDRESS), 12),
        expectWord(Op.BALANCE(Op.ORIGIN), ETHER - 7n - 10n * 1_000_000n),
        expectWord(Op.BALANCE(pre.fundEoa(2n ** 255n)), 2n ** 255n),
        expectWord(Op.BALANCE(pre.nonexistentAccount()), 0),
      ],
      { balance: 5, tx: { sender: pre.fundEoa(ETHER), value: 7, gasPrice: 10, gasLimit: 1_000_000 } },
    ),
  );

stateTest("extcodesize")
  .description("EXTCODESIZE is 0 for any account without code, a precompile too.")
  .define(({ pre }) =>
    probe(pre, [
      expectWord(Op.EXTCODESIZE(pre.deployContract({ code: Op.STOP.repeat(33) })), 33),
      [Op.ORIGIN, pre.nonexistentAccount(), 1].map((address) => expectWord(Op.EXTCODESIZE(address), 0)),
    ]),
  );

stateTest("address_high_bits")
  .description("An address operand is its low 160 bits.")
  .define(({ pre }) => {
    const code = returning(7);
    const address = BigInt(pre.deployContract({ code, balance: 5 })) | wrap(MAX_WORD << 160n);
    return probe(pre, [
      expectWord(Op.BALANCE(address), 5),
      expectWord(Op.EXTCODESIZE(address), code.length),
      expectWord(resultOf(address), 7),
    ]);
  });

blockchainTest("blockhash")
  .description("BLOCKHASH knows earlier blocks.")
  .define(({ pre }) => {
    const { address, post } = deployProbe(pre, [
      [0, 1, 2].map((number) => expectWord(Op.ISZERO(Op.BLOCKHASH(number)), false)),
      expectWord(Op.EQ(Op.BLOCKHASH(1), Op.BLOCKHASH(2)), false),
      // The hashes themselves reach the header through the logs.
      Op.LOG3(0, 0, Op.BLOCKHASH(0), Op.BLOCKHASH(1), Op.BLOCKHASH(2)),
    ]);
    return { blocks: [{}, {}, { txs: [{ sender: pre.fundEoa(), to: address }] }], post };
  });

blockchainTest("blockhash_window")
  .description("BLOCKHASH reaches back 256 blocks, and no further.")
  .validBefore("EIP2935") // Its tests compare the window with the contract's.
  .slow()
  .define(({ pre }) => {
    const isKnown = (back: number) => Op.GT(Op.BLOCKHASH(Op.SUB(Op.NUMBER, back)), 0);
    const { address, post } = deployProbe(pre, [expectWord(isKnown(256), true), expectWord(isKnown(257), false)]);
    return { blocks: [...range(1, 256).map(() => ({})), { txs: [{ sender: pre.fundEoa(), to: address }] }], post };
  });

blockchainTest("blockhash_unknown")
  .description("BLOCKHASH gives 0 for the current block and for later ones, and all 256 bits of the number count.")
  .parametrize("number", named({ current: 2n, next: 3n, bit_64: 2n ** 64n + 1n, max: MAX_WORD }))
  .define(({ pre, number }) => {
    const { address, post } = deployProbe(pre, expectWord(Op.BLOCKHASH(number), 0));
    return { blocks: [{}, { txs: [{ sender: pre.fundEoa(), to: address }] }], post };
  });

stateTest("blockhash_not_yet")
  .description("The current block and the next have no hash, even for a runner that makes up one for any number.")
  .parametrize("ahead", [0, 1])
  .stateTestOnly()
  .define(({ pre, ahead }) => probe(pre, expectWord(Op.BLOCKHASH(Op.ADD(Op.NUMBER, ahead)), 0)));
