/** EXTCODECOPY. The reference reaches the account and copies. Code that it copies from twice in a row moves into the heap. */
import { wasm } from "../../support/index.js";
import type { Frame } from "../evm/frame.js";
import { readAccount } from "../evm/instructions/environment.js";
import { LIMBS } from "./arithmetic/body.js";
import { asI32, isNonZero, or, xor } from "./arithmetic/limbs.js";
import type { Lowering } from "./block-builder.js";
import { bridge } from "./bridge.js";
import { EXTERNAL_CODE, heap } from "./heap.js";
import { CODE_QUERY, Register } from "./layout.js";
import { copyPadded, popCopy } from "./memory-lowerings.js";
import { chargeOr, epoch, priceOf } from "./registers.js";

const { i32, i64, control } = wasm;
const ORIGIN = i32.const(0);

let lastCode: Uint8Array | undefined;
let codeInHeap: Uint8Array | undefined;

/** Lets WebAssembly copy from this code by itself for the rest of the epoch, where that pays. */
function offer(code: Uint8Array): void {
  if (code === lastCode && code !== codeInHeap && code.length <= EXTERNAL_CODE.size) {
    heap().bytes.set(code, EXTERNAL_CODE.start);
    codeInHeap = code;
  }
  lastCode = code;
  if (code !== codeInHeap) return;
  for (const half of [0, 4]) bridge().set(CODE_QUERY.epoch + half, bridge().get(Register.epoch + half));
  bridge().set(CODE_QUERY.size, code.length);
}

/** `(target, size) => paid` */
export const askForCode: wasm.WasmFunction = {
  params: ["i32", "i32"],
  results: ["i32"],
  host: (target: number, size: number) =>
    bridge().runMetered((frame: Frame) => {
      const { code } = readAccount(frame, frame.state.peek(bridge().readAddress(CODE_QUERY.address)));
      frame.memory.write(target - frame.memory.start, code, Number(bridge().readCompact(CODE_QUERY.offset)), size);
      offer(code);
    }),
};

/** `(target, offset, size) => paid`, where the offset is cut down to fit. */
export const copyExternalCode = wasm.func(["i32", "i32", "i32"], ["i32"], (_, target, offset, size) => [
  control.when(
    i64.ne(epoch, i64.load(ORIGIN, CODE_QUERY.epoch)),
    control.leave(control.call(askForCode, target, size)),
  ),
  chargeOr(priceOf("warmAccess"), control.leave(i32.const(0))),
  control.call(copyPadded, target, i32.const(EXTERNAL_CODE.start), i32.load(ORIGIN, CODE_QUERY.size), offset, size),
  i32.const(1),
]);

export const extcodecopy: Lowering = (block) => {
  const address = block.pop();
  const lastAddress = block.load(CODE_QUERY.address);
  // No epoch is zero.
  block.when(isNonZero(LIMBS.map((limb) => xor(address[limb], lastAddress[limb])).reduce(or)), () => {
    block.store(address, CODE_QUERY.address);
    block.store([0n], CODE_QUERY.epoch);
  });
  block.store(block.peek(1), CODE_QUERY.offset);
  const { target, offset, size } = popCopy(block);
  const paid = control.call(copyExternalCode, target, asI32(offset), asI32(size));
  block.emit(control.when(i32.eqz(paid), block.outOfGas));
};
