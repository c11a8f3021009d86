/** Finds a test that passes because nothing happened: its transaction did no work, and it expects none. */
import { warn } from "../../support/index.js";
import type { Alloc } from "../../types/index.js";
import { builtinTool, type Frame, type TransitionTool } from "../../vm/index.js";
import { stateMismatches } from "../building/expectations.js";
import type {
  BlockChecks,
  ExpectedState,
  ResolvedBlock,
  ResolvedChainSpec,
  ResolvedSpec,
  ResolvedStateSpec,
  ResolvedTransaction,
} from "../spec/resolved.js";

type Spec = ResolvedStateSpec | ResolvedChainSpec;
type Block = BlockChecks & Pick<ResolvedBlock, "txs" | "requests" | "expectedPostState">;

const IDLE = "and the test's expectations would hold had nothing run";

function blocksOf(spec: Spec): readonly Block[] {
  return spec.kind === "state" ? [{ ...spec.block, txs: [spec.tx] }] : spec.blocks;
}

/** Success alone is left to the caller, since a transaction that runs no code has it too. */
function speaksOfOutcome({ error, expectedReceipt = {}, expectedOutput }: ResolvedTransaction): boolean {
  const { status, gasUsed, cumulativeGasUsed, logs = [] } = expectedReceipt;
  const speaksOfGas = gasUsed !== undefined || cumulativeGasUsed !== undefined;
  return error.length > 0 || status === false || speaksOfGas || logs.length > 0 || expectedOutput !== undefined;
}

function speaksOfBlock({ exception, headerVerify, expectedBlockAccessList, requests, txs }: Block): boolean {
  return (
    exception.length > 0 || Boolean(headerVerify ?? expectedBlockAccessList ?? requests) || txs.some(speaksOfOutcome)
  );
}

function expectedStates(spec: Spec): ExpectedState[] {
  return [
    spec.post,
    ...blocksOf(spec).flatMap(({ expectedPostState }) => (expectedPostState ? [expectedPostState] : [])),
  ];
}

function holdsIfNothingRuns(spec: Spec): boolean {
  const blocks = blocksOf(spec);
  if (blocks.some(speaksOfBlock) || blocks.every(({ txs }) => txs.length === 0)) return false;
  if (spec.kind === "state" && spec.expectedStateRoot) return false;
  const pre: Alloc = spec.kind === "state" ? spec.pre : new Map([...spec.fork.systemAlloc(), ...spec.pre]);
  return expectedStates(spec).every((expected) => stateMismatches(expected, pre).length === 0);
}

/** A test of validity states that its transactions succeed, and asks nothing of a contract's storage. */
function isAboutValidity(spec: Spec): boolean {
  const statesSuccess = blocksOf(spec).some(({ txs }) => txs.some((tx) => tx.expectedReceipt?.status));
  const asksOfContract = (expected: ExpectedState) =>
    [...expected].some(([address, account]) => account?.storage && spec.pre.get(address)?.code.length);
  return statesSuccess && !expectedStates(spec).some(asksOfContract);
}

/**
 * Runs `fill` with a tool that watches the transactions, and then warns if they did nothing. Only a test that expects
 * no change is watched, so the others pay nothing.
 */
export function watchingForVacuity<T>(spec: ResolvedSpec, tool: TransitionTool, fill: (tool: TransitionTool) => T): T {
  if (spec.kind === "transaction" || (spec.kind === "blockchain" && spec.benchmark) || !holdsIfNothingRuns(spec)) {
    return fill(tool);
  }
  let failure: string | undefined;
  let [hasRun, ranCode] = [false, false];
  const endTransaction = ({ halt, code, message }: Frame) => {
    hasRun = true;
    failure ??= halt?.reason;
    ranCode ||= code.length > 0 || message.precompile !== undefined;
  };
  const filled = fill({
    version: tool.version,
    transition(input) {
      const result = tool.transition(input);
      builtinTool.transition({ ...input, tracer: { endTransaction } });
      return result;
    },
  });
  if (failure !== undefined) {
    warn(`the transaction fails (${failure}), ${IDLE}. If that is meant, give it expectedReceipt: { status: 0 }`);
  } else if (hasRun && !ranCode && !isAboutValidity(spec)) {
    warn(
      `the transaction runs no code, ${IDLE}. Check its "to", or expect what it changes, such as the sender's nonce`,
    );
  }
  return filled;
}
