import { expectWord, Initcode, Op, probe } from "evmfill";
import { deployFactory, extraGasOf, MAX_WORD, repeatByte, resultOf, returning } from "../../helpers/index.js";
import { create2Address, eip1014, HASH_WORD_GAS } from "./spec.js";

const { stateTest, blockchainTest } = eip1014.validFrom("Constantinople");

stateTest("address")
  .description("The address follows the creator, the salt and the init code.")
  .parametrize("salt", [0n, 0xcafebaben, MAX_WORD], { ids: ["zero", "short", "max"] })
  .parametrize("size", [0, 33])
  .define(({ pre, salt, size }) => {
    const factory = pre.deployContract({ code: returning(Op.CREATE2({ size, salt })), nonce: 7 });
    const created = create2Address(factory, salt, repeatByte(0, size));
    return probe(pre, expectWord(resultOf(factory), created), {
      post: { [created]: { nonce: 1 }, [factory]: { nonce: 8 } },
    });
  });

stateTest("hashing_gas")
  .description("CREATE2 costs 6 gas more than CREATE for each word of init code.")
  .define(({ pre }) =>
    probe(pre, [
      Op.MSTORE(1_000, 0),
      [0, 1, 32, 33, 1_000].map((size) =>
        expectWord(extraGasOf(Op.CREATE2({ size }), Op.CREATE({ size })), HASH_WORD_GAS * Math.ceil(size / 32)),
      ),
    ]),
  );

stateTest("twice")
  .description("The same creation fails the second time, and uses a nonce both times.")
  .define(({ pre }) => {
    const { factory, created } = deployFactory(pre, [], { opcode: Op.CREATE2 });
    return probe(pre, [expectWord(resultOf(factory), created), expectWord(resultOf(factory), 0)], {
      post: { [factory]: { nonce: 3 } },
    });
  });

blockchainTest("after_selfdestruct")
  .description("A destroyed contract's address can be used again, with none of the old storage.")
  .validBefore("EIP6780")
  .define(({ pre }) => {
    const initcode = Initcode({ deployCode: Op.SELFDESTRUCT(0), initcodePrefix: Op.SSTORE(Op.NUMBER, 1) });
    const { factory, created } = deployFactory(pre, initcode, { opcode: Op.CREATE2 });
    const sender = pre.fundEoa();
    return {
      blocks: [
        { txs: [{ sender, to: factory }] },
        {
          txs: [
            { sender, to: created },
            { sender, to: factory },
          ],
        },
      ],
      post: { [created]: { storage: { 2: 1 } } },
    };
  });
