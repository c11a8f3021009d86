export const COMPILED_TIER_MODES = ["auto", "off", "always"] as const;

/** Whether code runs in WebAssembly: once it is hot, never, or compiled before it first runs. Results are the same. */
export type CompiledTierMode = (typeof COMPILED_TIER_MODES)[number];

/** For the tests of the tiers, "eager" gives all code to the WebAssembly interpreter, which "always" passes over. */
export type TierMode = CompiledTierMode | "eager";

let current: TierMode = "auto";

export function compiledTier(): TierMode {
  return current;
}

/** Holds for the calling thread. */
export function setCompiledTier(mode: TierMode): void {
  current = mode;
}
