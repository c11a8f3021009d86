import { allForks, type Fork, transitionForks } from "../../forks/index.js";
import { warn } from "../../support/index.js";

interface Parameter {
  readonly names: readonly string[];
  choices(fork: Fork): readonly unknown[];
}

function hasValueOn(parameter: Parameter, fork: Fork): boolean {
  try {
    return parameter.choices(fork).length > 0;
  } catch {
    // That fork is not being filled, so its fault is not this run's.
    return true;
  }
}

/** A parameter may have no value on some forks. With none on any, its test can never run. */
export function warnIfNeverChosen(parameters: readonly Parameter[], isValidOn: (fork: Fork) => boolean): void {
  const forks = [...allForks(), ...transitionForks()].filter(isValidOn).reverse();
  const empty = parameters.find((parameter) => !forks.some((fork) => hasValueOn(parameter, fork)));
  // A test for a combination of EIPs is valid on no named fork.
  if (empty && forks.length > 0) {
    warn(`its selector or list gives ${empty.names.join(", ")} no value on any fork, so the test has no case`);
  }
}
