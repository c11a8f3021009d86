import { findFork, getFork } from "../../forks/index.js";
import { excerpt } from "../../support/index.js";
import { EMPTY_LIST_HASH, type Hex } from "../../types/index.js";
import type { BlockchainCase } from "../cases/cases.js";
import { type Adapter, jsonLines, type Row, textOf, type Verdict, type Verdicts } from "./adapter.js";

function stateVerdict(row: Row): Verdict {
  const result = String(row.evmResult);
  return {
    pass: row.pass === true,
    error: textOf(row.errorMsg),
    stateRoot: textOf(row.stateRoot),
    rejection: /^(Success|Revert|Halt)/.test(result) ? null : result,
  };
}

function chainVerdicts(log: string): Verdicts {
  const sections = log.split(/^ {2}Running: /m).slice(1);
  if (!/^Test results:$|^✗/m.test(log) || sections.length === 0) return undefined;
  return sections.map((section) => {
    // It counts a test as passed although it gave up on a block or a fork, and only warns.
    const complaint = /^(?:✗.*\.json(?::| -) |⚠.*?(?=Skipping))(.+)$/m.exec(section)?.[1];
    return [section.slice(0, section.indexOf("\n")), { pass: !complaint, error: complaint && excerpt(complaint) }];
  });
}

function unknownFork(name: string): string | undefined {
  const fork = findFork(name);
  if (fork?.isTransition()) return "revme does not run transition forks";
  if (name.startsWith("BPO")) return "revme has no blob schedule for BPO forks";
  return name === "Constantinople" ? "revme does not run Constantinople" : undefined;
}

/** Without a blob schedule, revme keeps Prague's price of blobs on every later fork. */
function mispricedBlobs(name: string, excessBlobGas: Hex | undefined): string | undefined {
  const fork = findFork(name);
  if (excessBlobGas === undefined || !fork?.gte("BPO1")) return undefined;
  const [right, its] = [fork, getFork("Prague")].map((each) => each.blobGasPriceCalculator()({ excessBlobGas }));
  return right === its ? undefined : "revme prices blobs as Prague does";
}

function unsupportedChain({ fork: name, fixture }: BlockchainCase): string | undefined {
  const headers = fixture.blocks.map((block) => ("blockHeader" in block ? block.blockHeader : undefined));
  if (headers.includes(undefined)) return "revme does not validate blocks";
  if (headers.some((header) => String(header?.uncleHash).toLowerCase() !== EMPTY_LIST_HASH))
    return "revme pays no reward for ommers";
  const fork = findFork(name);
  if (!fork?.supportsBlobs()) return undefined;
  const priceOf = fork.blobGasPriceCalculator();
  const prices = [fixture.genesisBlockHeader, ...headers].map((header) =>
    priceOf({ excessBlobGas: header?.excessBlobGas ?? 0 }),
  );
  if (new Set(prices).size > 1) return "revme takes the price of blobs from the parent block";
  const parents = [fixture.genesisBlockHeader, ...headers.slice(0, -1)];
  return parents.map((header) => mispricedBlobs(name, header?.excessBlobGas)).find(Boolean);
}

export const revme: Adapter = {
  state_test: {
    batchSize: 128,
    args: (file) => ["statetest", "--json-outcome", "--omit-progress", file],
    trace: { args: (file) => ["statetest", "--json", "--omit-progress", file], stream: "stderr" },
    cannotRun: ({ fork, fixture }) => unknownFork(fork) ?? mispricedBlobs(fork, fixture.env?.currentExcessBlobGas),
    read({ stdout, stderr, code }, cases) {
      const verdicts = new Map(jsonLines(stderr).map((row) => [String(row.test), stateVerdict(row)]));
      const hasFinished = code === 0 && (stdout + stderr).includes("All tests passed");
      for (const [name, { post }] of cases) {
        if (hasFinished && post.expectException && !verdicts.has(name)) {
          verdicts.set(name, { pass: false, skipped: "revme gives no verdict on a transaction that it cannot build" });
        }
      }
      return hasFinished || verdicts.size > 0 ? [...verdicts] : undefined;
    },
  },
  blockchain_test: {
    // Its JSON mode traces every step. In text mode, only their order tells which case a warning belongs to.
    batchSize: 128,
    mergesOutput: true,
    args: (file) => ["blockchaintest", file],
    trace: { args: (file) => ["blockchaintest", "--json", file], stream: "stdout" },
    cannotRun: (found) => unknownFork(found.fork) ?? unsupportedChain(found),
    read: ({ stdout }) => chainVerdicts(stdout),
  },
};
