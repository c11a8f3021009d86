/** The names of forks and EIPs, for the type checker. */
import type { BuiltinEipName, BuiltinForkName } from "./builtin-forks.js";

/** Add a key for each fork of your own, by module augmentation, and the markers accept its name. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be augmented
export interface UserForks {}

/** Add a key such as `EIP9999` for each EIP of your own. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be augmented
export interface UserEips {}

export type ForkName = BuiltinForkName | Extract<keyof UserForks, string>;
export type EipName = BuiltinEipName | Extract<keyof UserEips, string>;
