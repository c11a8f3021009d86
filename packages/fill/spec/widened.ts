import type { Bytecode } from "../../lang/index.js";
import type { Hex } from "../../types/index.js";
import type { Eoa } from "./eoa.js";
import type { Storage } from "./storage.js";

/**
 * `T`, with its literal types widened as TypeScript widens a value that is bound to a name: in
 * `const tx = { type: 2, to: "0x…" }`, `type` is any number and `to` any string. Such values are checked at run time.
 */
export type Widened<T> = T extends Hex | "any" | "Self"
  ? string
  : T extends number
    ? number
    : T extends Uint8Array | Bytecode | Eoa | Storage | ((...args: never) => unknown)
      ? T
      : T extends readonly (infer Item)[]
        ? readonly Widened<Item>[]
        : T extends ReadonlyMap<infer Key, infer Value>
          ? ReadonlyMap<Widened<Key>, Widened<Value>>
          : T extends object
            ? { readonly [Key in keyof T]: Widened<T[Key]> }
            : T;
