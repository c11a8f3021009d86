import { checkStated, type TransactionFixture } from "../../fixtures/index.js";
import { getFork } from "../../forks/index.js";
import { parseObject, parseOptional, parseString } from "../../support/index.js";
import {
  catchRejection,
  decodeTransaction,
  parseAddress,
  parseBytes,
  parseHash,
  parseQuantity,
  Rejection,
  transactionHash,
  transactionSender,
} from "../../types/index.js";
import { validateTransaction } from "../../vm/index.js";
import { Findings, type RunOptions, type Verdict } from "./verdict.js";

/** Decodes and validates the transaction on one of the fixture's forks. The format fixes the chain id at 1. */
export function runTransactionCase(fixture: TransactionFixture, network: string, options: RunOptions = {}): Verdict {
  const field = `result.${network}`;
  const expected = parseObject(fixture.result[network], field);
  const bytes = parseBytes(fixture.txbytes, "txbytes");
  const { rules } = options.fork ?? getFork(network);
  const outcome = catchRejection(() => validateTransaction(rules, 1n, decodeTransaction(bytes, rules.txFormats)));

  const findings = new Findings(fixture._info, options);
  const exception = parseOptional(expected.exception, `${field}.exception`, parseString);
  findings.compareRejection("the transaction", outcome instanceof Rejection ? outcome : undefined, exception);
  if (!(outcome instanceof Rejection) && !findings.failed) {
    findings.compare("the hash", transactionHash(outcome.tx), parseHash(expected.hash, `${field}.hash`));
    findings.compare("the sender", outcome.sender, parseAddress(expected.sender, `${field}.sender`));
    const leastGas = BigInt(Math.max(outcome.intrinsicGas, outcome.floorGas));
    findings.compare("the intrinsic gas", leastGas, parseQuantity(expected.intrinsicGas, `${field}.intrinsicGas`));
  }
  if (outcome instanceof Rejection) {
    findings.compareStatements(() => {
      const tx =
        (expected.hash ?? expected.sender) ? catchRejection(() => decodeTransaction(bytes, rules.txFormats)) : outcome;
      if (tx instanceof Rejection) return;
      checkStated(field, expected, { hash: transactionHash(tx), sender: transactionSender(tx) }, "txbytes gives");
    });
  }
  return findings.verdict();
}
