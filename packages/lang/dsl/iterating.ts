/** Loops whose gas is known for any number of rounds. */
import type { Fork, ForkName } from "../../forks/index.js";
import { parseQuantity } from "../../types/index.js";
import { bytecode, type Code, parseCode } from "./bytecode.js";
import { checkOptions } from "./options.js";

const KEYS = ["setup", "iterating", "warmIterating", "cleanup"];

interface IteratingOptions {
  readonly setup?: Code;
  /** The loop, such as a `While`. Its `gasCost` is that of the first round. */
  readonly iterating: Code;
  /** The same loop with the metadata of the later rounds, where that differs. It adds no bytes. */
  readonly warmIterating?: Code;
  readonly cleanup?: Code;
}

export function IteratingBytecode(options: IteratingOptions) {
  checkOptions(options, KEYS, "IteratingBytecode");
  const part = (key: keyof IteratingOptions, fallback?: Code) =>
    parseCode(options[key] ?? fallback, `IteratingBytecode: ${key}`);
  const [setup, first, cleanup] = [part("setup", []), part("iterating"), part("cleanup", [])];
  const later = part("warmIterating", first);
  const code = bytecode(setup, first, cleanup);
  const sum =
    (method: "gasCost" | "executionGasCost" | "stateGasCost" | "refund" | "stateRefund") =>
    (fork: Fork | ForkName, iterationCount: number) => {
      const rounds = Number(parseQuantity(iterationCount, "iterationCount"));
      const loop = rounds === 0 ? 0 : first[method](fork) + (rounds - 1) * later[method](fork);
      return setup[method](fork) + loop + cleanup[method](fork);
    };
  return Object.assign(code, {
    gasCostByIterationCount: sum("gasCost"),
    stateGasCostByIterationCount: sum("stateGasCost"),
    executionGasCostByIterationCount: sum("executionGasCost"),
    refundByIterationCount: sum("refund"),
    stateRefundByIterationCount: sum("stateRefund"),
  });
}

/** A loop that is known to run `iterationCount` times. Its own gas methods count every round; code that holds it counts one. */
export function FixedIterationsBytecode(options: IteratingOptions & { readonly iterationCount: number }) {
  checkOptions(options, [...KEYS, "iterationCount"], "FixedIterationsBytecode");
  const { iterationCount, ...parts } = options;
  parseQuantity(iterationCount, "FixedIterationsBytecode: iterationCount");
  const code = IteratingBytecode(parts);
  return Object.assign(code, {
    gasCost: (fork: Fork | ForkName) => code.gasCostByIterationCount(fork, iterationCount),
    stateGasCost: (fork: Fork | ForkName) => code.stateGasCostByIterationCount(fork, iterationCount),
    executionGasCost: (fork: Fork | ForkName) => code.executionGasCostByIterationCount(fork, iterationCount),
    stateRefund: (fork: Fork | ForkName) => code.stateRefundByIterationCount(fork, iterationCount),
    refund: (fork: Fork | ForkName) => code.refundByIterationCount(fork, iterationCount),
  });
}
