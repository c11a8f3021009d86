/** Searches for the timestamps and difficulties of the empty blocks that lead to a block of a given difficulty. */
import { difficultySteps, type Fork, MIN_DIFFICULTY, nextDifficulty, type Rules } from "../../forks/index.js";
import { EMPTY_LIST_HASH, type Header } from "../../types/index.js";
import { forkOf } from "../spec/block.js";

export type Mined = Pick<Header, "number" | "timestamp" | "difficulty">;

/** After this many seconds the adjustment stops growing. */
const MAX_USEFUL_GAP = 1000n;
/** Ends the search of a long chain that has too little time, in a fraction of a second. */
const MAX_DEAD_ENDS = 2000;

/** Where two difficulties lead to the child's, this picks the one that correcting the error arrives at. */
function nearestParent(wanted: bigint, next: (parent: bigint) => bigint): bigint {
  let parent = wanted;
  for (let attempt = 0; attempt < 64 && next(parent) !== wanted; attempt++) parent += wanted - next(parent);
  return parent;
}

/** The latest timestamp for each adjustment, which leaves most time to the blocks before. */
function* parentTimestamps(rules: Rules, child: Mined, earliestFirst: boolean): Generator<bigint> {
  const earliest = child.number - 1n;
  if (earliestFirst) yield earliest;
  for (let gap = 1n; gap <= MAX_USEFUL_GAP && child.timestamp - gap >= earliest; gap++) {
    if (gap === 1n || difficultySteps(rules, gap) !== difficultySteps(rules, gap - 1n)) yield child.timestamp - gap;
  }
}

function* parentsOf(rules: Rules, child: Mined, earliestFirst: boolean): Generator<Mined> {
  const { difficulty: wanted } = child;
  const number = child.number - 1n;
  for (const timestamp of parentTimestamps(rules, child, earliestFirst)) {
    const next = (difficulty: bigint) =>
      nextDifficulty(rules, { difficulty, timestamp, uncleHash: EMPTY_LIST_HASH }, child);
    // A parent of q whole 2,048ths gives wanted = parent + q * steps, which only two values of q can satisfy.
    const steps = difficultySteps(rules, child.timestamp - timestamp);
    const q = wanted / (2048n + steps);
    for (const difficulty of new Set([nearestParent(wanted, next), wanted - q * steps, wanted - (q - 1n) * steps])) {
      // Only genesis can be below the minimum.
      const isPossible = difficulty >= (number === 0n ? 0n : MIN_DIFFICULTY) && difficulty < 2n ** 256n;
      if (isPossible && next(difficulty) === wanted) yield { number, timestamp, difficulty };
    }
  }
}

/** From genesis to the parent of `block`; undefined if none is found. */
export function minedAncestors(block: Mined, fork: Fork): Mined[] | undefined {
  /** For a number and a difficulty, the latest timestamp that has failed. An earlier one fails too. */
  const failedAt = new Map<string, bigint>();
  let deadEnds = 0;
  const search = (child: Mined): Mined[] | undefined => {
    if (child.number === 0n) return [];
    const key = `${child.number} ${child.difficulty}`;
    if (child.timestamp <= (failedAt.get(key) ?? -1n)) return undefined;
    // The first try is the usual chain, in which each ancestor's timestamp is its number.
    for (const parent of parentsOf(forkOf(fork, child).rules, child, child === block)) {
      const chain = search(parent);
      if (chain) return [...chain, parent];
      if (deadEnds > MAX_DEAD_ENDS) return undefined;
    }
    deadEnds++;
    failedAt.set(key, child.timestamp);
    return undefined;
  };
  return block.difficulty < MIN_DIFFICULTY ? undefined : search(block);
}
