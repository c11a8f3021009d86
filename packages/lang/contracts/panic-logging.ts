/** The values of the build option that says which error values follow a panic's code in the revert data. */
export const LOG_PANIC_VALUES = ["always", "only_non_unit", "never"] as const;
export type LogPanicValues = (typeof LOG_PANIC_VALUES)[number];
