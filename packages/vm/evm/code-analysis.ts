import { OPCODES } from "../../forks/index.js";
import { codeHash, type Hash } from "../../types/index.js";
import { readInteger } from "./words.js";

/** What is worked out about a piece of code, as it is needed. */
export class CodeAnalysis {
  /** The work of interpreting the code so far, counted in simple instructions. */
  work = 0;
  private destinations: Uint8Array | undefined = undefined;
  private immediates: (bigint | undefined)[] | undefined = undefined;

  constructor(readonly code: Uint8Array) {}

  /** One flag for each byte of code: 1 at a JUMPDEST that is not data of a PUSH. */
  jumpDestinations(): Uint8Array {
    this.destinations ??= findJumpDestinations(this.code);
    return this.destinations;
  }

  /** The operand of a PUSH, which starts at `pc`. */
  immediate(pc: number, size: number): bigint {
    const { immediates } = this;
    if (!immediates) return readInteger(this.code, pc, size);
    immediates[pc] ??= readInteger(this.code, pc, size);
    return immediates[pc];
  }

  /** Pays off only for code that runs many times. */
  rememberImmediates(): void {
    this.immediates ??= new Array(this.code.length + 1);
  }
}

function findJumpDestinations(code: Uint8Array): Uint8Array {
  const [jumpdest, push0, push32] = [OPCODES.JUMPDEST.byte, OPCODES.PUSH0.byte, OPCODES.PUSH32.byte];
  const flags = new Uint8Array(code.length);
  for (let pc = 0; pc < code.length; pc++) {
    const byte = code[pc] as number;
    if (byte === jumpdest) flags[pc] = 1;
    else if (byte > push0 && byte <= push32) pc += byte - push0;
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
