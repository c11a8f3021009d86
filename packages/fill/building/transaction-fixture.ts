import type { TransactionFixture } from "../../fixtures/index.js";
import { InputError } from "../../support/index.js";
import {
  bytesToHex,
  catchRejection,
  decodeTransaction,
  evenHex,
  Rejection,
  transactionHash,
} from "../../types/index.js";
import { validateTransaction } from "../../vm/index.js";
import { failOn } from "../explain/failure.js";
import type { ResolvedTransactionSpec } from "../spec/resolved.js";
import { rejectionMismatches } from "./expectations.js";

/** No transition tool judges a transaction without a state, so the built-in rules always do. */
export function transactionFixture({ fork, chainId, bytes, error }: ResolvedTransactionSpec): TransactionFixture {
  if (chainId !== 1n)
    throw new InputError("a transaction fixture names no chain id, so it can be filled only for chain 1");
  const active = fork.transitionsTo();
  const outcome = catchRejection(() =>
    validateTransaction(active.rules, chainId, decodeTransaction(bytes, active.rules.txFormats)),
  );
  const isRejected = outcome instanceof Rejection;
  failOn(rejectionMismatches(error, isRejected ? outcome : undefined).map((fault) => `tx: ${fault}`));
  const result = isRejected
    ? { intrinsicGas: evenHex(0), exception: error.join("|") }
    : {
        hash: transactionHash(outcome.tx),
        sender: outcome.sender,
        intrinsicGas: evenHex(Math.max(outcome.intrinsicGas, outcome.floorGas)),
      };
  return { result: { [active.blockchainTestNetworkName()]: result }, txbytes: bytesToHex(bytes) };
}
