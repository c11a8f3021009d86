/** The opcodes that use the frame's memory and call data where they lie in the heap. */

import { wasm } from "../../support/index.js";
import { codeHash, EMPTY_BYTES, KECCAK_DIGEST, keccakAbsorb } from "../../types/index.js";
import { WORD_SIZE } from "../evm/memory.js";
import { type Body, constantWord, type Word } from "./arithmetic/body.js";
import { add, asI32, choose, code, isNonZero, type Limb, or, shr } from "./arithmetic/limbs.js";
import { atMost } from "./arithmetic/words.js";
import { type BlockBuilder, type Lowerings, wordCount } from "./block-builder.js";
import { bridge, type RunningFrame } from "./bridge.js";
import { HEAP_SIZE, heap, RETURN_DATA } from "./heap.js";
import { PADDED_WORD, PUSH_MASKS, ZERO_WORD } from "./layout.js";
import { OUT_OF_BOUNDS, priceOf, register, setRegister } from "./registers.js";

const { i32, i64, v128, memory, control } = wasm;
const { call, leave, when } = control;

const HEAP_BITS = BigInt(Math.ceil(Math.log2(HEAP_SIZE)));

/** An offset or a size. All that are beyond the heap behave alike. */
const popExtent = (block: BlockBuilder): Limb => atMost(block, block.pop(), BigInt(HEAP_SIZE));

/** Pays for a range of memory, and gives its address. An empty range is free wherever it is. */
function access(block: BlockBuilder, offset: Limb, size: Limb): wasm.Code {
  const start = block.keep(choose(size, offset, 0n));
  const end = block.keep(add(start, size));
  block.emit(when(i32.gt(asI32(end), register("memorySize")), block.growMemory(end)));
  return i32.add(register("memory"), asI32(start));
}

/** As `access`, for a size that is not zero. The address need not wait for the check, as it would with `popExtent`. */
function popAccess(block: BlockBuilder, size: bigint): wasm.Code {
  const [low, ...upper] = block.pop();
  block.emit(when(isNonZero(upper.reduce(or, shr(low, HEAP_BITS))), block.outOfGas));
  return access(block, low, size);
}

function loadBigEndian(body: Body, address: wasm.Code): Word {
  const start = body.newLocal("i32");
  body.emit(control.set(start, address));
  return body.word((index) => v128.i64Lane(v128.reverseBytes(v128.load(start, index < 2 ? 16 : 0)), index & 1 ? 1 : 0));
}

function storeBigEndian(body: Body, address: wasm.Code, [a, b, c, d]: Word): void {
  body.emit(
    v128.store(address, v128.reverseBytes(v128.fromI64s(code(c), code(d)))),
    v128.store(address, v128.reverseBytes(v128.fromI64s(code(a), code(b))), 16),
  );
}

/** `(to, source, sourceSize, offset, size)`: copies with zeros past the end of the source. */
export const copyPadded = wasm.func(
  ["i32", "i32", "i32", "i32", "i32"],
  [],
  (newLocal, to, source, sourceSize, offset, size) => {
    const available = newLocal("i32");
    return [
      when(i32.lt(offset, sourceSize), [
        control.set(available, i32.sub(sourceSize, offset)),
        when(i32.ge(available, size), leave(memory.copy(to, i32.add(source, offset), size))),
        memory.copy(to, i32.add(source, offset), available),
      ]),
      memory.fill(i32.add(to, available), i32.const(0), i32.sub(size, available)),
    ];
  },
);

/** `(offset) => address` of the word of call data there. */
export const findInputWord = wasm.func(["i32"], ["i32"], (_, offset) => [
  when(i32.ge(offset, register("inputSize")), leave(i32.const(ZERO_WORD))),
  when(i32.ge(register("inputSize"), i32.add(offset, i32.const(WORD_SIZE))), leave(i32.add(register("input"), offset))),
  [0, 16].map((half) => {
    const mask = v128.load(
      i32.sub(i32.add(offset, i32.const(PUSH_MASKS + 2 * WORD_SIZE)), register("inputSize")),
      half,
    );
    return v128.store(
      i32.const(PADDED_WORD),
      v128.and(v128.load(i32.add(register("input"), offset), half), mask),
      half,
    );
  }),
  i32.const(PADDED_WORD),
]);

/** Pops the three operands of a copy into memory, and charges for it. */
export function popCopy(block: BlockBuilder): { target: wasm.Code; offset: Limb; size: Limb } {
  const [to, offset, size] = [popExtent(block), popExtent(block), popExtent(block)];
  block.chargePer(wordCount(size), priceOf("copyWord"));
  return { target: access(block, to, size), offset, size };
}

function copyFrom(block: BlockBuilder, source: wasm.Code, sourceSize: wasm.Code): void {
  const { target, offset, size } = popCopy(block);
  block.emit(when(isNonZero(size), call(copyPadded, target, source, sourceSize, asI32(offset), asI32(size))));
}

/** Return data lies outside the heap, and is brought in when it is first read. */
export const fetchReturnData: wasm.WasmFunction = {
  params: [],
  results: [],
  host() {
    heap().bytes.set((bridge().running as RunningFrame).frame.returnData, RETURN_DATA.start);
  },
};

/** `(target, offset, size)` */
export const copyReturnData = wasm.func(["i32", "i32", "i32"], [], (_, target, offset, size) => [
  when(i32.eqz(register("hasReturnData")), [call(fetchReturnData), setRegister("hasReturnData", i32.const(1))]),
  memory.copy(target, i32.add(offset, i32.const(RETURN_DATA.start)), size),
]);

export const MEMORY_LOWERINGS: Lowerings = {
  GAS: (block) => block.push(block.narrowWord(block.gas)),
  MLOAD: (block) => block.push(loadBigEndian(block, popAccess(block, 32n))),
  MSTORE(block) {
    const address = popAccess(block, 32n);
    storeBigEndian(block, address, block.pop());
  },
  MSTORE8(block) {
    const address = popAccess(block, 1n);
    block.emit(i32.store8(address, asI32(block.pop()[0])));
  },
  MSIZE: (block) => block.push(block.narrowWord(i64.fromI32(register("memorySize")))),
  MCOPY(block) {
    const { target, offset, size } = popCopy(block);
    const source = access(block, offset, size);
    block.emit(when(isNonZero(size), memory.copy(target, source, asI32(size))));
  },
  RETURNDATACOPY(block) {
    const { target, offset, size } = popCopy(block);
    block.emit(
      when(i32.gt(asI32(add(offset, size)), register("returnDataSize")), block.fail(OUT_OF_BOUNDS)),
      when(isNonZero(size), call(copyReturnData, target, asI32(offset), asI32(size))),
    );
  },
  SHA3(block) {
    const [offset, size] = [popExtent(block), popExtent(block)];
    block.chargePer(wordCount(size), priceOf("keccakWord"));
    const address = access(block, offset, size);
    const digest = i32.const(KECCAK_DIGEST);
    block.when(
      isNonZero(size),
      () => block.emit(call(keccakAbsorb, address, asI32(size), i32.const(1), i32.const(1))),
      () => storeBigEndian(block, digest, constantWord(BigInt(codeHash(EMPTY_BYTES)))),
    );
    block.push(loadBigEndian(block, digest));
  },
  CALLDATALOAD: (block) => block.push(loadBigEndian(block, call(findInputWord, asI32(popExtent(block))))),
  CALLDATACOPY: (block) => copyFrom(block, register("input"), register("inputSize")),
  CODECOPY: (block) => copyFrom(block, register("code"), register("codeSize")),
};
