/**
 * One block of WebAssembly memory for each thread, which all tiers share. It never grows, so
 * views of it stay valid, and its pages cost nothing until they are touched.
 */
import { lazy } from "../../support/index.js";
import { Arena } from "../evm/memory.js";

const PAGE_SIZE = 2 ** 16;
const MIB = 2 ** 20;

/** Hot code. Four times the address of a byte is that of its entry, so the entries take the heap from 4 to 8 MiB. */
export const PROGRAMS = { start: MIB, end: 2 * MIB };
/** This far above each byte of code lies 1 if it is a jump's target. */
export const DESTINATIONS_OFFSET = MIB;
/** In these two, a callee's part lies right above its caller's, which cannot grow while the callee runs. */
export const STACKS = { start: 4 * PROGRAMS.end, end: 12 * MIB };
export const MEMORIES = { start: STACKS.end, end: 64 * MIB };
/** Keccak reads a little past its input. And AMD's processors copy slowly between addresses that nearly agree modulo 4,096. */
const GAP = 2048;
/** Copies of the code that EXTCODECOPY keeps reading, and of the running frame's return data. */
export const EXTERNAL_CODE = { start: MEMORIES.end + GAP, size: MIB };
export const RETURN_DATA = { start: EXTERNAL_CODE.start + EXTERNAL_CODE.size, size: 7 * MIB - GAP };
export const HEAP_SIZE = RETURN_DATA.start + RETURN_DATA.size;

export const heap = lazy(() => {
  const memory = new WebAssembly.Memory({ initial: HEAP_SIZE / PAGE_SIZE });
  return { memory, bytes: new Uint8Array(memory.buffer) };
});

/** WebAssembly grows memory without telling, so all of the heap counts as used. */
export const heapArena = lazy(() => new Arena(heap().memory.buffer, MEMORIES.end, MEMORIES.end));
