/**
 * One block of WebAssembly memory for each thread, which the interpreter and compiled code share. It never grows, so
 * views of it stay valid, and its pages cost nothing until they are touched.
 */
import { lazy } from "../../support/index.js";
import { Arena } from "../evm/memory.js";

const PAGE_SIZE = 2 ** 16;
const MIB = 2 ** 20;

/** Hot code. The page below it holds the registers of compiled code. */
export const PROGRAMS = { start: PAGE_SIZE, end: 4 * MIB };
/** In these two, a callee's part lies right above its caller's, which cannot grow while the callee runs. */
export const STACKS = { start: PROGRAMS.end, end: 8 * MIB };
export const MEMORIES = { start: STACKS.end, end: 60 * MIB };
/** Keccak reads a little past its input. */
export const HEAP_SIZE = MEMORIES.end + PAGE_SIZE;

export const heap = lazy(() => {
  const memory = new WebAssembly.Memory({ initial: HEAP_SIZE / PAGE_SIZE });
  return { memory, bytes: new Uint8Array(memory.buffer) };
});

/** Compiled code grows memory without telling, so all of the heap counts as used. */
export const heapArena = lazy(() => new Arena(heap().memory.buffer, MEMORIES.end, MEMORIES.end));
