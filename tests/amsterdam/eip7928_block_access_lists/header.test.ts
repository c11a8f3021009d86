import { type Address, AT_FORK, Bal, BEFORE_FORK, BlockException, keccak256, Op } from "evmfill";
import { toBytes } from "../../helpers/index.js";
import { WITHDRAWAL_QUEUE } from "../../prague/eip7002_withdrawal_requests/spec.js";
import { CONSOLIDATION_QUEUE } from "../../prague/eip7251_consolidations/spec.js";
import { DEPOSIT_CONTRACT, EXIT_CONTRACT } from "../eip8282_builder_requests/spec.js";
import { listing } from "./entries.js";
import { BEACON_ROOTS, BLOCK_HASHES, eip7928 } from "./spec.js";

const { blockchainTest } = eip7928.validFrom("Amsterdam");
const transition = eip7928.validAtTransitionTo("Amsterdam");

const EMPTY_LIST_HASH = keccak256("0xc0");

blockchainTest("hash_of_a_known_list")
  .description("The header holds the Keccak hash of the list's RLP, here of six accounts with nothing recorded.")
  .checklist("block_header_field/test/value_behavior/accept")
  .preAllocMutable()
  .define(({ pre }) => {
    const queues = [WITHDRAWAL_QUEUE.address, CONSOLIDATION_QUEUE.address, DEPOSIT_CONTRACT, EXIT_CONTRACT] as const;
    const called: Address[] = [BEACON_ROOTS, BLOCK_HASHES, ...queues];
    for (const address of called) pre.set(address, { nonce: 1, code: Op.STOP });
    // Each account is a list of 26 bytes: the address, and five empty lists.
    const rlp = [
      "0xf8",
      toBytes(6 * 27, 1),
      called.toSorted().map((address) => ["0xda94", address, "0xc0c0c0c0c0"] as const),
    ] as const;
    return { blocks: [{ headerVerify: { blockAccessListHash: keccak256(rlp) } }] };
  });

blockchainTest("wrong_hash")
  .description("A header is invalid with any hash but that of its block's list.")
  .checklist("block_header_field/test/value_behavior/reject")
  .parametrize("hash", [toBytes(0), EMPTY_LIST_HASH, keccak256([])], { ids: ["zero", "of_empty_list", "of_no_bytes"] })
  .define(({ hash }) => ({
    blocks: [{ rlpModifier: { blockAccessListHash: hash }, exception: BlockException.INVALID_BAL_HASH }, {}],
  }));

transition
  .blockchainTest("activates")
  .description("The first list holds the first block's changes, and nothing from the block before.")
  .checklist("block_header_field/test/fork_transition/initial")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const [to, earlier] = [pre.deployContract({ code: Op.SSTORE(1, Op.NUMBER) }), pre.fundEoa(1).address];
    const entries = listing({
      [sender.address]: { nonce: { 1: 3 }, balance: "any" },
      [to]: { writes: [[1, { 1: 2 }]] },
      [earlier]: null,
    });
    const txs = [
      { sender, to },
      { sender, to: earlier, value: 1 },
    ];
    return {
      blocks: [
        { timestamp: BEFORE_FORK, txs, headerVerify: { blockAccessListHash: null } },
        { timestamp: AT_FORK, txs: [{ sender, to }], ...entries },
      ],
    };
  });

transition
  .blockchainTest("hash_before_the_fork")
  .description("A header with a list's hash is invalid before the fork, and so is a payload with a list.")
  .checklist("block_header_field/test/fork_transition/before")
  .define(() => ({
    blocks: [
      {
        timestamp: BEFORE_FORK,
        rlpModifier: { blockAccessListHash: EMPTY_LIST_HASH },
        exception: BlockException.INCORRECT_BLOCK_FORMAT,
      },
      { timestamp: BEFORE_FORK },
    ],
  }));

transition
  .blockchainTest("old_header_at_the_fork")
  .description("A header that ends before the list's hash is invalid from the fork on.")
  .checklist("block_header_field/test/fork_transition/after")
  .define(() => ({
    blocks: [
      { timestamp: BEFORE_FORK },
      {
        timestamp: AT_FORK,
        rlpModifier: { blockAccessListHash: null, slotNumber: null },
        exception: BlockException.INCORRECT_BLOCK_FORMAT,
      },
      { timestamp: AT_FORK },
    ],
  }));

transition
  .blockchainTest("first_list_is_checked")
  .description("The fork's first block is invalid with an empty list.")
  .define(() => ({
    blocks: [
      { timestamp: BEFORE_FORK },
      {
        timestamp: AT_FORK,
        expectedBlockAccessList: { modify: Bal.clearAll() },
        exception: BlockException.INVALID_BLOCK_ACCESS_LIST,
      },
      { timestamp: AT_FORK },
    ],
  }));

blockchainTest("genesis")
  .description("A genesis header holds the hash of the empty list, and the first block lists nothing of its state.")
  .checklist("block_header_field/test/genesis")
  .define(({ pre }) => ({ blocks: [listing({ [pre.deployContract({ code: Op.STOP, storage: { 1: 1 } })]: null })] }));
