import { AT_FORK, BEFORE_FORK, BlockException, Op } from "evmfill";
import { deployRelay, ETHER, GWEI, range } from "../../helpers/index.js";
import { DEPOSIT_CONTRACT_ADDRESS, deposit, eip6110 } from "./spec.js";

const { blockchainTest } = eip6110.validFrom("Prague");

blockchainTest("in_order")
  .description("Each deposit is a request of its own block, in the order of the logs.")
  .parametrize("count", [1, 3])
  .verifySync()
  .define(({ pre, count }) => {
    const sender = pre.fundEoa();
    const block = (first: number) => {
      const requests = range(first, first + count - 1).map((index) => deposit(index));
      return { txs: requests.map(({ call }) => ({ sender, ...call })), requests };
    };
    return {
      blocks: [block(0), block(count), { requests: [] }],
      post: { [DEPOSIT_CONTRACT_ADDRESS]: { balance: 2n * BigInt(count) * 32n * ETHER } },
    };
  });

blockchainTest("minimum_amount")
  .description("A deposit below one ether reverts, and makes no request.")
  .parametrize("shortfall", [0n, 1n])
  .define(({ pre, shortfall }) => {
    const request = deposit(0, GWEI - shortfall);
    return {
      blocks: [{ txs: [{ sender: pre.fundEoa(), ...request.call }], requests: shortfall > 0n ? [] : [request] }],
    };
  });

blockchainTest("through_a_contract")
  .description("A deposit that a contract makes counts, unless its frame reverts.")
  .parametrize("reverts", [false, true])
  .define(({ pre, reverts }) => {
    const request = deposit(0);
    const to = deployRelay(pre, request, { ending: reverts ? Op.REVERT(0, 0) : Op.STOP });
    return { blocks: [{ txs: [{ sender: pre.fundEoa(), ...request.call, to }], requests: reverts ? [] : [request] }] };
  });

blockchainTest("wrong_requests")
  .description("A block that leaves out, invents, changes or reorders a deposit is invalid.")
  .parametrize("claimed", [[0], [0, 1, 2], [0, 2], [1, 0]], { ids: ["missing", "extra", "changed", "reordered"] })
  .define(({ pre, claimed }) => {
    const sender = pre.fundEoa();
    return {
      blocks: [
        {
          txs: [0, 1].map((index) => ({ sender, ...deposit(index).call })),
          requests: claimed.map((index) => deposit(index)),
          exception: BlockException.INVALID_REQUESTS,
        },
      ],
    };
  });

blockchainTest("activates")
  .description("A deposit before the fork is no request, and still takes an index.")
  .validAtTransitionTo("Prague")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    return {
      blocks: [
        { timestamp: BEFORE_FORK, txs: [{ sender, ...deposit(0).call }] },
        { timestamp: AT_FORK, txs: [{ sender, ...deposit(1).call }], requests: [deposit(1)] },
      ],
    };
  });
