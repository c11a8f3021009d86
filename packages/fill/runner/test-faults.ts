/** Faults in how tests are written, which `fill` and plain vitest report alike. */
import { InputError } from "../../support/index.js";
import type { OpenChain, TestDefinition } from "../test-case.js";

export function neverDefined({ location }: OpenChain): string {
  return `the chain on line ${location.line} never calls define, so it would test nothing`;
}

export function unexpectedPass(reason: string): string {
  return `passed, but is marked xfail${reason && ` (${reason})`}`;
}

/** Refuses a second test of one name, whose cases would replace the first's. */
export function uniqueNames(): (test: TestDefinition) => void {
  const lines = new Map<string, number>();
  return ({ name, location }) => {
    const earlier = lines.get(name);
    if (earlier !== undefined) {
      throw new InputError(`duplicate test name "${name}", on lines ${earlier} and ${location.line}`);
    }
    lines.set(name, location.line);
  };
}
