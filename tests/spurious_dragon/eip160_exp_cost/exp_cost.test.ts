import { expectGas, Op, probe } from "evmfill";
import { range } from "../../helpers/index.js";
import { EXP_BYTE_GAS, EXP_GAS, eip160 } from "./spec.js";

eip160
  .stateTest("exponent_bytes")
  .description("EXP costs 50 gas for each byte of the exponent, from its least to its greatest value.")
  .validFrom("SpuriousDragon")
  .define(({ pre }) =>
    probe(
      pre,
      range(1, 32).map((size) =>
        [256n ** BigInt(size - 1), 256n ** BigInt(size) - 1n].map((exponent) =>
          expectGas(Op.EXP(3, exponent), EXP_GAS + EXP_BYTE_GAS * size),
        ),
      ),
    ),
  );
