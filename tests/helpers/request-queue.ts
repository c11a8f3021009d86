/** The tests that every queue of requests shares: EIP-7002 and EIP-7251 differ only in their constants. */
import {
  type Address,
  type AddressLike,
  AT_FORK,
  BEFORE_FORK,
  BlockException,
  brokenSystemContract,
  bytecode,
  type Code,
  type ConsensusRequest,
  deployProbe,
  type Eoa,
  expectWord,
  Op,
  type Pre,
  type Quantity,
  type TestGroup,
  type TransactionSpec,
} from "evmfill";
import { type CallOpcode, call, NO_RESULT, resultOf, returning } from "./calls.js";
import { fakeExponential, range, toBytes } from "./words.js";

export interface RequestQueue {
  readonly address: Address;
  readonly type: number;
  readonly maxPerBlock: number;
  readonly targetPerBlock: number;
  readonly feeUpdateFraction: bigint;
  /** A request that differs for each `index`. */
  request(sourceAddress: AddressLike, index: number, fee?: Quantity): ConsensusRequest;
}

/** Deploys a contract that passes its input and its value on to the request's contract. */
export function deployRelay(
  pre: Pre,
  { call: { to } }: ConsensusRequest,
  { opcode = Op.CALL, ending = Op.STOP }: { opcode?: CallOpcode; ending?: Code } = {},
): Address {
  const value = opcode === Op.CALL || opcode === Op.CALLCODE ? { value: Op.CALLVALUE } : {};
  return pre.deployContract({
    code: [
      Op.CALLDATACOPY({ size: Op.CALLDATASIZE }),
      call(to, { opcode, argsSize: Op.CALLDATASIZE, ...value }),
      ending,
    ],
  });
}

function sent(sender: Eoa, requests: readonly ConsensusRequest[]): TransactionSpec[] {
  return requests.map((request) => ({ sender, ...request.call }));
}

export function defineQueueTests({ blockchainTest }: TestGroup, queue: RequestQueue): void {
  blockchainTest("dequeued_in_order")
    .description("A block takes the oldest requests up to its maximum, and the rest wait for the next.")
    .parametrize("count", [1, queue.maxPerBlock, queue.maxPerBlock + 1])
    .define(({ pre, count }) => {
      const sender = pre.fundEoa();
      const requests = range(1, count).map((index) => queue.request(sender, index, 1_000));
      return {
        blocks: [
          { txs: sent(sender, requests), requests: requests.slice(0, queue.maxPerBlock) },
          { requests: requests.slice(queue.maxPerBlock) },
          { requests: [] },
        ],
      };
    });

  blockchainTest("fee_too_low")
    .description("A request without the fee is refused.")
    .define(({ pre }) => {
      const sender = pre.fundEoa();
      return {
        blocks: [
          { txs: [{ sender, ...queue.request(sender, 0, 0).call, expectedReceipt: { status: 0 } }], requests: [] },
        ],
      };
    });

  blockchainTest("fee_follows_the_excess")
    .description("Requests above the target raise the fee for the next block.")
    .parametrize("excess", [12, 13])
    .define(({ pre, excess }) => {
      const sender = pre.fundEoa();
      const requests = range(1, queue.targetPerBlock + excess).map((index) => queue.request(sender, index, 1_000));
      const fee = fakeExponential(1n, BigInt(excess), queue.feeUpdateFraction);
      const { address: to, post } = deployProbe(
        pre,
        [expectWord(resultOf(queue.address), fee), expectWord(resultOf(queue.address, { value: 1 }), NO_RESULT)],
        1,
      );
      return { blocks: [{ txs: sent(sender, requests) }, { txs: [{ sender, to }] }], post };
    });

  blockchainTest("input_size")
    .description("Input that is a byte too short or too long is refused.")
    .parametrize("error", [-1, 1])
    .define(({ pre, error }) => {
      const sender = pre.fundEoa();
      const { call } = queue.request(sender, 0);
      return {
        blocks: [
          {
            txs: [{ sender, ...call, data: new Uint8Array(call.data.length + error), expectedReceipt: { status: 0 } }],
            requests: [],
          },
        ],
      };
    });

  blockchainTest("through_a_contract")
    .description("The source is the contract that made the CALL. No other kind of call reaches the queue.")
    .withAllCallOpcodes()
    .define(({ pre, callOpcode: opcode }) => {
      const sender = pre.fundEoa();
      const request = queue.request(sender, 0);
      const to = deployRelay(pre, request, { opcode });
      return {
        blocks: [
          { txs: [{ sender, ...request.call, to }], requests: opcode === Op.CALL ? [queue.request(to, 0)] : [] },
        ],
      };
    });

  blockchainTest("undone_by_revert")
    .description("A request goes with the frame that reverts.")
    .define(({ pre }) => {
      const sender = pre.fundEoa();
      const request = queue.request(sender, 0);
      return {
        blocks: [
          {
            txs: [{ sender, ...request.call, to: deployRelay(pre, request, { ending: Op.REVERT(0, 0) }) }],
            requests: [],
          },
        ],
      };
    });

  blockchainTest("wrong_requests")
    .description("A block that leaves out, invents, changes or reorders a request is invalid.")
    .parametrize("claimed", [[], [0, 1, 2], [0, 2], [1, 0]], { ids: ["missing", "extra", "changed", "reordered"] })
    .define(({ pre, claimed }) => {
      const sender = pre.fundEoa();
      const requests = (indices: readonly number[]) => indices.map((index) => queue.request(sender, index));
      return {
        blocks: [
          {
            txs: sent(sender, requests([0, 1])),
            requests: requests(claimed),
            exception: BlockException.INVALID_REQUESTS,
          },
        ],
      };
    });

  blockchainTest("contract_fails")
    .description("A block is invalid when the contract has no code, or when its system call fails.")
    .preAllocMutable()
    .parametrize("fault", ["no_code", "revert", "halt", "out_of_gas"], { ids: (fault) => fault })
    .define(({ pre, fault }) => brokenSystemContract(pre, queue.address, fault));

  blockchainTest("system_call_output")
    .description(
      "Whatever the contract returns is the request data. It runs on 30 million gas, at no cost to the block.",
    )
    .preAllocMutable()
    .define(({ pre }) => {
      pre.set(queue.address, { nonce: 1, code: returning(Op.GAS) });
      return {
        blocks: [
          { requests: [bytecode(toBytes(queue.type, 1), toBytes(30_000_000 - 2)).hex], headerVerify: { gasUsed: 0 } },
        ],
      };
    });

  blockchainTest("activates")
    .description("A request made before the fork waits for its first block.")
    .validAtTransitionTo("Prague")
    .define(({ pre }) => {
      const sender = pre.fundEoa();
      const requests = [queue.request(sender, 0)];
      return {
        blocks: [
          { timestamp: BEFORE_FORK, txs: sent(sender, requests) },
          { timestamp: AT_FORK, requests },
        ],
      };
    });
}
