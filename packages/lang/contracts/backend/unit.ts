import { bigIntToBytes, bytesToHex, type Hex } from "../../../types/index.js";
import type { Program } from "../check/program.js";
import type { PanicSite } from "../compiled-contract.js";
import type { AbiItem, AbiParameter } from "../signatures.js";
import type { ContractItem } from "../syntax/ast.js";
import { fail, type Position, positionOf, type Span } from "../syntax/source.js";
import type { Builder } from "./builder.js";
import type { Dialect } from "./dialect.js";
import type { Routine } from "./words.js";

interface UnitOptions {
  readonly dialect: Dialect;
  /** The high half of every panic code, so that two contracts are unlikely to share one. */
  readonly panicPrefix: bigint;
  initCodeOf(contract: ContractItem, span: Span): Uint8Array;
}

/** Where code is being written: a routine's builder, and the unit that holds the routine. */
export interface Target {
  readonly unit: Unit;
  readonly builder: Builder;
}

const MAX_ROUTINES = 2000;

/** The routines of one contract or one constant, and what they add to its ABI. */
export class Unit {
  readonly abi = new Map<string, AbiItem>();
  /** The types of the values that are reverted with bare, by name. */
  readonly errorValues = new Map<string, AbiParameter>();
  readonly errorCodes: Record<Hex, PanicSite> = {};
  private readonly codes = new Map<string, bigint>();
  private readonly routines = new Map<string, Routine>();
  private readonly pending: (() => void)[] = [];

  constructor(
    readonly program: Program,
    readonly options: UnitOptions,
  ) {}

  /** One routine for each `key`. It is empty until `finish` has run `write`. */
  routine(key: string, span: Span, write: (routine: Routine) => void): Routine {
    const known = this.routines.get(key);
    if (known) return known;
    if (this.routines.size >= MAX_ROUTINES)
      fail(span, `this contract needs more than ${MAX_ROUTINES} instances of functions`);
    const routine: Routine = { code: [], paramWords: 0, frameWords: 0 };
    this.routines.set(key, routine);
    this.pending.push(() => write(routine));
    return routine;
  }

  finish(): void {
    for (let write = this.pending.shift(); write; write = this.pending.shift()) write();
  }

  panicCode(span: Span, details: Omit<PanicSite, keyof Position>): bigint {
    const site = { ...positionOf(span), ...details };
    const key = JSON.stringify(site);
    const code = this.codes.get(key) ?? (this.options.panicPrefix << 16n) + BigInt(this.codes.size);
    this.codes.set(key, code);
    this.errorCodes[bytesToHex(bigIntToBytes(code, 4))] = site;
    return code;
  }
}
