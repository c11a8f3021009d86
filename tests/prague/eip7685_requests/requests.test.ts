import { createHash } from "node:crypto";
import { BlockException, bytecode, type Code, type ConsensusRequest, type Eoa, headerFieldActivates } from "evmfill";
import { toBytes } from "../../helpers/index.js";
import { deposit } from "../eip6110_deposits/spec.js";
import { WITHDRAWAL_QUEUE } from "../eip7002_withdrawal_requests/spec.js";
import { CONSOLIDATION_QUEUE } from "../eip7251_consolidations/spec.js";
import { EMPTY_REQUESTS_HASH, eip7685 } from "./spec.js";

const { blockchainTest } = eip7685.validFrom("Prague");

function sha256(code: Code): Uint8Array {
  return createHash("sha256").update(bytecode(code).bytes).digest();
}

function commitment(requests: readonly ConsensusRequest[]): Uint8Array {
  return sha256(requests.map(({ type, data }) => sha256([toBytes(type, 1), data])));
}

function oneOfEachType(sender: Eoa): ConsensusRequest[] {
  return [deposit(0), WITHDRAWAL_QUEUE.request(sender, 0), CONSOLIDATION_QUEUE.request(sender, 0)];
}

blockchainTest("ordered_by_type")
  .description(
    "The hash covers the types that have requests, in ascending order, whatever the order of the transactions.",
  )
  .parametrize("types", [[], [0], [1], [2], [0, 1], [0, 2], [1, 2], [0, 1, 2]] as number[][], {
    ids: (types) => `types_${types.join("")}`,
  })
  .define(({ pre, types }) => {
    const sender = pre.fundEoa();
    const requests = oneOfEachType(sender).filter(({ type }) => types.includes(type));
    return {
      blocks: [
        {
          txs: requests.toReversed().map(({ call }) => ({ sender, ...call })),
          headerVerify: { requestsHash: commitment(requests) },
        },
      ],
    };
  });

blockchainTest("wrong_hash")
  .description("A hash over types out of order, over an empty type, or over an unknown one is invalid.")
  .blockchainTestOnly() // The engine API refuses such a list before it makes a block of it.
  .parametrize("fault", ["descending", "empty_type", "unknown_type"])
  .define(({ pre, fault }) => {
    const sender = pre.fundEoa();
    const requests = oneOfEachType(sender).slice(1);
    const claimed = {
      descending: requests.toReversed(),
      empty_type: [{ ...deposit(0), data: new Uint8Array() }, ...requests],
      unknown_type: [...requests, { ...deposit(0), type: 0x7f }],
    }[fault];
    return {
      blocks: [
        {
          txs: requests.map(({ call }) => ({ sender, ...call })),
          rlpModifier: { requestsHash: commitment(claimed) },
          exception: BlockException.INVALID_REQUESTS,
        },
      ],
    };
  });

blockchainTest("activates")
  .description("Headers have a requests hash from the fork on, and not before.")
  .validAtTransitionTo("Prague")
  .blockchainTestOnly()
  .define(() => headerFieldActivates("requestsHash", EMPTY_REQUESTS_HASH));

blockchainTest("missing_hash")
  .description("A header of the fork without a requests hash is invalid, though its block has no requests.")
  .blockchainTestOnly()
  .define(() => ({
    blocks: [
      { rlpModifier: { requestsHash: null }, exception: BlockException.INCORRECT_BLOCK_FORMAT },
      { headerVerify: { requestsHash: EMPTY_REQUESTS_HASH } },
    ],
  }));
