import { OPCODES, type Rules } from "../../forks/index.js";
import { BoundedCache } from "../../support/index.js";
import { codeHash, type Hash } from "../../types/index.js";

/** What is worked out about a piece of code, as it is needed. */
export class CodeAnalysis {
  /** The work that a faster tier would have saved on the code so far, counted in simple instructions. */
  work = 0;
  private jumps: { rules: Rules; readonly sizes: Uint8Array; readonly destinations: Uint8Array } | undefined =
    undefined;

  constructor(readonly code: Uint8Array) {}

  /** One flag for each byte of code: 1 at a JUMPDEST that is not data of a PUSH. */
  jumpDestinations(rules: Rules): Uint8Array {
    if (this.jumps?.rules === rules) return this.jumps.destinations;
    const sizes = instructionSizes(rules);
    if (this.jumps?.sizes !== sizes)
      this.jumps = { rules, sizes, destinations: findJumpDestinations(this.code, sizes) };
    this.jumps.rules = rules;
    return this.jumps.destinations;
  }
}

const JUMPDEST_MARK = 0;
const sizesByRules = new WeakMap<Rules, Uint8Array>();
/** Forks with the same PUSH opcodes get the same table, and so share their analyses. */
const sharedSizes = new BoundedCache(64, (text: string) => Uint8Array.from(text.split(","), Number));

/** How far the search for JUMPDESTs moves on from each opcode. Only a PUSH hides its immediate (see EIP-8024). */
function instructionSizes(rules: Rules): Uint8Array {
  let sizes = sizesByRules.get(rules);
  if (sizes === undefined) {
    const found = new Uint8Array(256).fill(1);
    for (const [byte, { name, immediate }] of rules.opcodes) {
      if (name === "JUMPDEST") found[byte] = JUMPDEST_MARK;
      else if (name.startsWith("PUSH") && Object.hasOwn(OPCODES, name)) found[byte] = 1 + immediate;
    }
    sizes = sharedSizes.get(found.join());
    sizesByRules.set(rules, sizes);
  }
  return sizes;
}

function findJumpDestinations(code: Uint8Array, sizes: Uint8Array): Uint8Array {
  const quads = new DataView(code.buffer, code.byteOffset, code.length);
  const flags = new Uint8Array(code.length);
  for (let pc = 0, lastQuad = code.length - 4; pc < code.length; ) {
    // Built-in names keep their bytes, and those of JUMPDEST and of each PUSH have this bit.
    while (pc < lastQuad && (quads.getInt32(pc, true) & 0x4040_4040) === 0) pc += 4;
    const size = sizes[code[pc] as number] as number;
    if (size === JUMPDEST_MARK) flags[pc++] = 1;
    else pc += size;
  }
  return flags;
}

/** How much code is remembered. An analysis of hot code is some twenty times as large as the code. */
const REMEMBERED_BYTES = 2 ** 19;
const OVERHEAD_BYTES = 256;

const byHash = new Map<Hash, CodeAnalysis>();
let rememberedBytes = 0;

function rememberedAnalysis(code: Uint8Array): CodeAnalysis {
  let analysis = byHash.get(codeHash(code));
  if (analysis === undefined) {
    if (rememberedBytes > REMEMBERED_BYTES) {
      byHash.clear();
      rememberedBytes = 0;
    }
    analysis = new CodeAnalysis(code);
    byHash.set(codeHash(code), analysis);
    rememberedBytes += code.length + OVERHEAD_BYTES;
  }
  return analysis;
}

const byIdentity = new WeakMap<Uint8Array, CodeAnalysis>();

/** For the code of an account, which may run again, in this state or in another. */
export function sharedAnalysis(code: Uint8Array): CodeAnalysis {
  let analysis = byIdentity.get(code);
  if (analysis === undefined) {
    analysis = rememberedAnalysis(code);
    byIdentity.set(code, analysis);
  }
  return analysis;
}
