import type { CheckDefinition, Rules } from "../forks/index.js";
import { type ExceptionName, Rejection } from "../types/index.js";

/** Rejects for a fault that has been found, if the fork checks for it. */
export function reject(rules: Rules, exception: ExceptionName, detail: string, ...alsoKnownAs: ExceptionName[]): void {
  if (rules.checks.has(exception)) throw new Rejection(exception, detail, alsoKnownAs);
}

/** For a fault that the check of an EIP has found. */
export function rejectFor(rules: Rules, { exception, reason }: CheckDefinition): void {
  reject(rules, exception as ExceptionName, reason ?? "the check of an EIP refuses it");
}
