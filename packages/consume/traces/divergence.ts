/** Finds the first step at which two traces differ, and the opcode that is to blame for it. */
import type { Divergence } from "../run/results.js";
import type { Step } from "./steps.js";

const STEPS_BEFORE = 5;
const STACK_SHOWN = 4;
const STOP = 0;

export interface Trace {
  name: string;
  steps: Iterable<Step>;
  /** Whether it was stopped before its end. */
  isCut: boolean;
}

interface Pair {
  index: number;
  ours: Step;
  theirs: Step;
}

/** Only the state before a step is compared. What a call or a failed step "costs" is each client's own convention. */
function differingField(ours: Step, theirs: Step): string | undefined {
  const field = (["depth", "pc", "op", "gas"] as const).find((name) => ours[name] !== theirs[name]);
  return field ?? (ours.stack && theirs.stack && ours.stack.join() !== theirs.stack.join() ? "stack" : undefined);
}

function costsDiffer({ ours, theirs }: Pair): boolean {
  return ours.gasCost !== theirs.gasCost && !ours.error && !theirs.error;
}

function formatStep(mark: string, index: number, step: Step | undefined): string {
  const head = `${mark} ${String(index).padStart(6)}`;
  if (!step) return `${head}  (end of trace)`;
  const { depth, pc, opName, gas, gasCost, stack = [], error } = step;
  const top = [...(stack.length > STACK_SHOWN ? ["..."] : []), ...stack.slice(-STACK_SHOWN)].join(" ");
  const place = `depth ${depth}  pc ${String(pc).padEnd(5)} ${opName.padEnd(14)}`;
  return `${head}  ${place} gas ${gas}  cost ${gasCost}  [${top}]${error ? `  ${error}` : ""}`;
}

function formatPair({ index, ours, theirs }: Pair, showsBoth: boolean): string[] {
  return showsBoth ? [formatStep("-", index, ours), formatStep("+", index, theirs)] : [formatStep(" ", index, ours)];
}

/** The steps that led up to a difference. */
class History {
  readonly recent: Pair[] = [];
  /** The latest step at each depth, which for an outer frame is its call. */
  private readonly latest: Pair[] = [];

  add(pair: Pair): void {
    this.latest[pair.ours.depth] = pair;
    if (this.recent.push(pair) > STEPS_BEFORE) this.recent.shift();
  }

  /** A step's effect shows at the next step of its frame, and so a call's only after the callee has returned. */
  culprit(ours: Step | undefined, theirs: Step | undefined): Pair | undefined {
    const last = this.recent.at(-1);
    if (!last || !ours || !theirs || ours.depth !== theirs.depth || ours.depth >= last.ours.depth) return last;
    const endsAlike = !costsDiffer(last) && !last.ours.error === !last.theirs.error;
    return endsAlike ? (this.latest[ours.depth] ?? last) : last;
  }
}

function blame(culprit: Pair, cause: string, history: History, client: string, after: string[]): Divergence {
  const { opName, pc, depth, gasCost } = culprit.ours;
  const effect = costsDiffer(culprit)
    ? `costs ${culprit.theirs.gasCost} gas on ${client} and ${gasCost} on the built-in VM`
    : `is the last step on which ${client} and the built-in VM agree; then ${cause}`;
  const earlier = history.recent.includes(culprit) ? [] : [...formatPair(culprit, costsDiffer(culprit)), "  ..."];
  return {
    summary: `${opName} at pc ${pc}, depth ${depth} (step ${culprit.index}) ${effect}`,
    culprit: { step: culprit.index, opName, pc, depth },
    lines: [
      ...earlier,
      ...history.recent.flatMap((pair) => formatPair(pair, pair === culprit && costsDiffer(pair))),
      ...after,
    ],
  };
}

function describeDifference(ours: Step | undefined, theirs: Step | undefined, client: string): string {
  if (!ours || !theirs) return `${ours ? client : "the built-in VM"} stops`;
  const field = differingField(ours, theirs);
  if (field !== "gas") return `the ${field} differs`;
  const gap = theirs.gas - ours.gas;
  return `${client} has ${gap < 0n ? -gap : gap} ${gap < 0n ? "less" : "more"} gas`;
}

export function findDivergence(reference: Omit<Trace, "name">, client: Trace): Divergence {
  const history = new History();
  const [ourSteps, theirSteps] = [reference.steps[Symbol.iterator](), client.steps[Symbol.iterator]()];
  const next = (steps: Iterator<Step>): Step | undefined => steps.next().value;
  try {
    for (let index = 0; ; index++) {
      let [ours, theirs] = [next(ourSteps), next(theirSteps)];
      // Some clients show a STOP where the code runs out, and some do not.
      const isLoneStop = (step?: Step, other?: Step) =>
        step?.op === STOP && (!other || other.depth < step.depth || (other.pc === 0 && other.op !== STOP));
      while (isLoneStop(ours, theirs)) ours = next(ourSteps);
      while (isLoneStop(theirs, ours)) theirs = next(theirSteps);
      if (ours && theirs && !differingField(ours, theirs)) {
        history.add({ index, ours, theirs });
        continue;
      }

      if ((!ours && reference.isCut) || (!theirs && client.isCut)) {
        return { summary: `one trace is incomplete, and the two agree on the ${index} steps that it has`, lines: [] };
      }
      const culprit = history.culprit(ours, theirs);
      if (!ours && !theirs) {
        if (culprit && costsDiffer(culprit)) return blame(culprit, "", history, client.name, []);
        const summary = index === 0 ? "no code runs on either side" : `the traces agree on all ${index} steps`;
        return { summary: `${summary}, so the difference lies outside the code`, lines: [] };
      }
      const cause = describeDifference(ours, theirs, client.name);
      const lines = [formatStep("-", index, ours), formatStep("+", index, theirs)];
      if (culprit) return blame(culprit, cause, history, client.name, lines);
      return { summary: `the traces differ before the first step: ${cause}`, lines };
    }
  } finally {
    ourSteps.return?.();
    theirSteps.return?.();
  }
}
