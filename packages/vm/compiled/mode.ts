export const COMPILED_TIER_MODES = ["auto", "off", "always"] as const;

/** Whether code is compiled to WebAssembly: once it is hot, never, or before it first runs. Results are the same. */
export type CompiledTierMode = (typeof COMPILED_TIER_MODES)[number];

let current: CompiledTierMode = "auto";

export function compiledTier(): CompiledTierMode {
  return current;
}

/** Holds for the calling thread. */
export function setCompiledTier(mode: CompiledTierMode): void {
  current = mode;
}
