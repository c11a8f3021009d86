import { BlockException, Op } from "evmfill";
import { AT_FORK, BEFORE_FORK, range } from "../../helpers/index.js";
import {
  builderDeposit,
  builderExit,
  DEPOSIT_CONTRACT,
  EXIT_CONTRACT,
  eip8282,
  MAX_EXIT_REQUESTS_PER_BLOCK,
  MIN_DEPOSIT_GWEI,
} from "./spec.js";

const tests = eip8282.validFrom("Amsterdam");

// Both kinds reach the block's requests, in the order of their types and not of their transactions.
tests.blockchainTest("deposit_and_exit").define(({ pre }) => {
  const sender = pre.fundEoa();
  const [exit, deposit] = [builderExit(sender, 1), builderDeposit(MIN_DEPOSIT_GWEI)];
  return { blocks: [{ txs: [exit, deposit].map(({ call }) => ({ sender, ...call })), requests: [deposit, exit] }] };
});

// A deposit below the minimum, or a request without its fee, reverts.
tests.blockchainTest("refused").define(({ pre }) => {
  const sender = pre.fundEoa();
  const refused = [
    builderDeposit(MIN_DEPOSIT_GWEI - 1n),
    builderDeposit(MIN_DEPOSIT_GWEI, 0n),
    builderExit(sender, 1, 0n),
  ];
  return {
    blocks: [{ txs: refused.map(({ call }) => ({ sender, ...call, expectedReceipt: { status: 0 } })), requests: [] }],
  };
});

// Exits beyond a block's maximum wait for the next block.
tests.blockchainTest("exit_queue").define(({ pre }) => {
  const sender = pre.fundEoa();
  const exits = range(0, MAX_EXIT_REQUESTS_PER_BLOCK).map((key) => builderExit(sender, key, 100n));
  return {
    blocks: [
      { txs: exits.map(({ call }) => ({ sender, ...call })), requests: exits.slice(0, -1) },
      { requests: exits.slice(-1) },
    ],
  };
});

// A block that leaves a request out is invalid.
tests.blockchainTest("request_missing").define(({ pre }) => {
  const sender = pre.fundEoa();
  return {
    blocks: [
      { txs: [{ sender, ...builderExit(sender, 1).call }], requests: [], exception: BlockException.INVALID_REQUESTS },
    ],
  };
});

// From the fork on, and not before, a contract that is missing or fails makes every block invalid.
eip8282
  .blockchainTest("broken_contract")
  .validAtTransitionTo("Amsterdam")
  .preAllocMutable()
  .parametrize("contract", [DEPOSIT_CONTRACT, EXIT_CONTRACT] as const)
  .parametrize("isMissing", [true, false])
  .define(({ pre, contract, isMissing }) => {
    pre.set(contract, isMissing ? null : { nonce: 1, code: Op.REVERT(0, 0) });
    const exception = isMissing ? BlockException.SYSTEM_CONTRACT_EMPTY : BlockException.SYSTEM_CONTRACT_CALL_FAILED;
    return { blocks: [{ timestamp: BEFORE_FORK }, { timestamp: AT_FORK, exception }] };
  });
