import type { Dialect } from "../backend/dialect.js";
import type { NodeOf } from "../check/ir.js";
import type { LogPanicValues } from "../panic-logging.js";

/** Whether a site puts its error value in the revert data. A string never is. */
function logsValue({ value, logging }: NodeOf<"panic">, option: LogPanicValues): boolean {
  const overridden =
    logging === "never_if_only_non_unit" ? (option === "only_non_unit" ? "never" : option) : (logging ?? option);
  if (value.kind === "string" || overridden === "never") return false;
  return overridden === "always" || value.kind !== "aggregate" || value.parts.length > 0;
}

export function swayDialect(logPanicValues: LogPanicValues): Dialect {
  return {
    writesNeedParameters: false,
    emitsAnyValue: true,
    logsPanicValue: (node) => logsValue(node, logPanicValues),
  };
}
