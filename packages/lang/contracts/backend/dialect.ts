import type { NodeOf } from "../check/ir.js";
import type { Program } from "../check/program.js";
import type { StructItem } from "../syntax/ast.js";

/** All that the back end must be told about the source language. */
export interface Dialect {
  /** A function can change storage only through what it is passed. */
  readonly writesNeedParameters: boolean;
  /** A value of any type may be emitted as an event, and not only a struct that is marked as one. */
  readonly emitsAnyValue: boolean;
  /** What a call that sends this message starts with. Absent in a language that has no messages. */
  selectorOfMessage?(program: Program, message: StructItem): { selector: bigint };
  /** Whether the error value follows the code in the revert data. Absent in a language that has no `panic`. */
  logsPanicValue?(node: NodeOf<"panic">): boolean;
}
