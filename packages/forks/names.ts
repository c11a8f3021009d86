/** The names of forks and EIPs, for the type checker. */
import type { BuiltinEipName, BuiltinForkName, DRAFTS } from "./builtin-forks.js";

/** Add a key for each fork of your own, by module augmentation, and the markers accept its name. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be augmented
export interface UserForks {}

/** Add a key such as `EIP9999` for each EIP of your own. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be augmented
export interface UserEips {}

export type ForkName = BuiltinForkName | Extract<keyof UserForks, string>;
export type EipName = BuiltinEipName | Extract<keyof UserEips, string>;

type DraftNames = NonNullable<(typeof DRAFTS)[number]["names"]>;

/** The opcodes of the built-in drafts, each with the number of words that it pops. */
export type DraftOpcodes = { [Opcode in DraftNames["opcode"] as Opcode[0]]: Opcode[1] };

/** The payload parameters of the built-in drafts, each with its shape. */
export type DraftParameters = { [Parameter in DraftNames["parameter"] as Parameter[0]]: Parameter[1] };
