import { type BlockchainFixture, formatOf, type StateFixture, type TransactionFixture } from "../../fixtures/index.js";
import { parseList, parseObject, parseString } from "../../support/index.js";
import { runBlockchainCase } from "./blockchain-case.js";
import { runStateCase } from "./state-case.js";
import { runTransactionCase } from "./transaction-case.js";
import type { RunOptions, Verdict } from "./verdict.js";

export interface BuiltinCase {
  /** The fork, as the fixture names it. */
  readonly network: string;
  /** The position in a state fixture's `post[network]`, and otherwise zero. */
  readonly index: number;
  run(options?: RunOptions): Verdict;
}

/** The cases of a state, blockchain or transaction fixture. Other formats have none for the built-in VM. */
export function builtinCases(fixture: object): BuiltinCase[] {
  switch (formatOf(fixture)) {
    case "state_test": {
      const state = fixture as StateFixture;
      return Object.entries(parseObject(state.post, "post")).flatMap(([network, posts]) =>
        parseList(posts, `post.${network}`, parseObject).map((_, index) => ({
          network,
          index,
          run: (options?: RunOptions) => runStateCase(state, network, index, options),
        })),
      );
    }
    case "blockchain_test": {
      const chain = fixture as BlockchainFixture;
      return [
        {
          network: parseString(chain.network, "network"),
          index: 0,
          run: (options) => runBlockchainCase(chain, options),
        },
      ];
    }
    case "transaction_test": {
      const transaction = fixture as TransactionFixture;
      return Object.keys(parseObject(transaction.result, "result")).map((network) => ({
        network,
        index: 0,
        run: (options) => runTransactionCase(transaction, network, options),
      }));
    }
    default:
      return [];
  }
}
