import { defineConfig, defineEip, defineFork, Op } from "evmfill";

export const REVERSE = "0x0000000000000000000000000000000000000200";
export const LAST_HASH = "0x0000000000000000000000000000000000009999";

const eip9999 = defineEip(9999, {
  opcodes: [
    {
      name: "POPCOUNT",
      byte: 0x1f,
      pops: 1,
      pushes: 1,
      gas: 5,
      execute: ([word = 0n]) => [BigInt(word.toString(2).replaceAll("0", "").length)],
    },
  ],
  precompiles: [
    {
      address: REVERSE,
      gas: (input) => 15 + 3 * Math.ceil(input.length / 32),
      run: (input) => (input.length > 0 ? input.reverse() : undefined),
    },
  ],
  limits: { codeSize: 32_768 },
  systemContracts: [{ address: LAST_HASH, code: Op.SSTORE(0, Op.CALLDATALOAD(0)), calledWith: "parentHash" }],
});

defineFork("Draft", { parent: "Osaka", eips: [eip9999] });

export default defineConfig({ forks: ["Osaka", "Draft"] });

// Teaches the type checker the new names. An opcode's value is its number of arguments.
declare module "evmfill" {
  interface UserForks {
    Draft: true;
  }
  interface UserEips {
    EIP9999: true;
  }
  interface UserOpcodes {
    POPCOUNT: 1;
  }
}
