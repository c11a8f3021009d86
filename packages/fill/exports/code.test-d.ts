/** Type tests of the DSL, run by `npm run typecheck`: each marked line must fail to compile, and no other. */
import { type Bytecode, type Code, Conditional, Initcode, label, Op, type StackArgument } from "evmfill";
import { expectTypeOf } from "vitest";

declare module "evmfill" {
  interface UserOpcodes {
    TYPE_TEST_AVERAGE: 2;
  }
}

const account = { address: "0x00000000000000000000000000000000000000aa", nonce: 0 } as const;

expectTypeOf([Op.ADD, Op.ADD(), [Op.ADD(1, 2n), "0x00"], new Uint8Array(1)]).toExtend<Code>();
expectTypeOf(Op.SSTORE(account, [Op.PUSH0])).toEqualTypeOf<Bytecode>();
expectTypeOf(Op.CALL({ address: account, value: 1, addressWarm: true })).toEqualTypeOf<Bytecode>();
expectTypeOf(Op.JUMP(label())).toEqualTypeOf<Bytecode>();
expectTypeOf(Op.TYPE_TEST_AVERAGE(1, 2)).toEqualTypeOf<Bytecode>();
for (const name of ["CALL", "STATICCALL"] as const) Op[name]({ address: account, gas: 1 });

// @ts-expect-error: no such opcode
Op.SSTROE(1, 2);
// @ts-expect-error: too few arguments
Op.SSTORE(1);
// @ts-expect-error: too many arguments
Op.ADD(1, 2, 3);
// @ts-expect-error: an opcode that pops nothing
Op.CALLER(1);
// @ts-expect-error: DUP reaches into the stack and takes no argument
Op.DUP1(1);
// @ts-expect-error: a misspelt keyword
Op.CALL({ adress: account });
// @ts-expect-error: a keyword of another opcode
Op.STATICCALL({ address: account, value: 1 });
// @ts-expect-error: arithmetic has no keywords
Op.ADD({ a: 1, b: 2 });
// @ts-expect-error: named and positional arguments do not mix
Op.SSTORE(1, { value: 2 });
// @ts-expect-error: a string that is not hex
Op.MLOAD("ten");
// @ts-expect-error: an immediate cannot be code
Op.PUSH1(Op.CALLER);
// @ts-expect-error: EXCHANGE takes two depths
Op.EXCHANGE(1);
// @ts-expect-error: metadata of another opcode
Op.SLOAD.withMetadata({ addressWarm: true });
// @ts-expect-error: an opcode with no metadata
Op.ADD.withMetadata({ keyWarm: true });
// @ts-expect-error: a user's opcode has its count checked too
Op.TYPE_TEST_AVERAGE(1);
// @ts-expect-error: no such fork
Op.ADD.gasCost("Pargue");
// @ts-expect-error: a misspelt option
Initcode({ deployedCode: Op.STOP });
// @ts-expect-error: a number is not code
Conditional({ condition: 1, ifTrue: 2 });

const reads = ["BALANCE", "EXTCODESIZE", "EXTCODEHASH", "EXTCODECOPY"] as const;
for (const name of reads) Op[name]({ address: account });
for (const name of [...reads, "CALL", "CALLCODE", "DELEGATECALL", "STATICCALL"] as const) {
  const opcode: (named: { address: StackArgument }) => Bytecode = Op[name];
  opcode({ address: account });
}
