import { loadReasons, type ReasonMapper, shippedFile, userFile } from "../../clients/index.js";
import type { FixtureInfo } from "../../fixtures/index.js";
import { namesReasonsExactly } from "../builtin/verdict.js";
import type { RunOptions } from "./options.js";
import { failed, type Outcome, PASSED } from "./results.js";

export interface ExpectedRejection {
  /** "the transaction" or "block 2". */
  subject: string;
  /** Exception names, joined by `|`. */
  expected: string;
  info: FixtureInfo | undefined;
  /** A client that executes from a block's access list may report a fault in it as a transaction's. */
  hasAccessList?: boolean;
}

/** geth gives a reason only the first time that it rejects a block. */
const REJECTED_BEFORE = "links to previously rejected block";

export function notCompared({ subject, expected }: Omit<ExpectedRejection, "info">, cause: string): Outcome {
  const warning = `the reason for rejecting ${subject} was not compared with ${expected}: ${cause}`;
  return { status: "passed", warning, reasonNotCompared: true };
}

/** Compares the reason that a client gave for a rejection with the fixture's. */
export class ReasonCheck {
  private mapper: ReasonMapper | undefined;

  constructor(
    private readonly client: string,
    private readonly options: Pick<RunOptions, "reasons" | "strictReasons">,
  ) {
    // A fault in a user's file should stop the run before it starts.
    if (options.reasons !== undefined) this.namesOf("");
  }

  /** Whether any file maps this client's messages. */
  private get hasPatterns(): boolean {
    return (userFile(this.options.reasons, this.client) ?? shippedFile("reasons", this.client)) !== undefined;
  }

  private namesOf(message: string): string[] {
    this.mapper ??= loadReasons(this.client, this.options.reasons);
    return this.mapper(message);
  }

  /** @param messages Every message that the client may have given for it. One that matches is enough. */
  judge({ subject, expected, info, hasAccessList }: ExpectedRejection, messages: readonly string[]): Outcome {
    if (messages.length === 0) return notCompared({ subject, expected }, "the client gave none");
    if (messages[0] === REJECTED_BEFORE) {
      return notCompared({ subject, expected }, "the node had rejected it before, and gave no reason again");
    }
    if (!this.hasPatterns) {
      return notCompared(
        { subject, expected },
        `there is no table of ${this.client}'s reasons to map "${messages[0]}"; --reasons takes one`,
      );
    }
    const inContext = hasAccessList ? messages.map((message) => `with an access list: ${message}`) : [];
    const names = [...new Set([...messages, ...inContext].flatMap((message) => this.namesOf(message)))];
    if (expected.split("|").some((name) => names.includes(name.trim()))) return PASSED;
    const given = names.length > 0 ? `as ${names.join("|")}` : "with an unmapped message";
    const message = `${subject} should be rejected as ${expected}, but was rejected ${given}: ${messages[0]}`;
    const isExact = namesReasonsExactly(info, expected);
    return this.options.strictReasons && isExact ? failed(message) : { status: "passed", warning: message };
  }
}

/** The first failure, or else a pass that keeps the warnings. */
export function combine(outcomes: readonly Outcome[]): Outcome {
  const warning = outcomes.flatMap((outcome) => outcome.warning ?? []).join("\n");
  const doubt = outcomes.find(({ reasonNotCompared }) => reasonNotCompared);
  return (
    outcomes.find(({ status }) => status !== "passed") ?? (warning ? { ...doubt, status: "passed", warning } : PASSED)
  );
}
