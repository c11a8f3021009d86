import {
  bytecode,
  type ConsensusRequest,
  deployProbe,
  type Eoa,
  expectWord,
  Macros,
  Op,
  param,
  type TransactionSpec,
} from "evmfill";
import { call, deployRelay, ETHER, fakeExponential, GWEI, NO_RESULT, range, resultOf } from "../../helpers/index.js";
import { transferLog } from "../eip7708_transfer_logs/spec.js";
import { ENDINGS, enter, FRAMES } from "../frames.js";
import { builderDeposit, builderExit, DEPOSIT_CONTRACT, eip8282, MIN_DEPOSIT_GWEI, QUEUES } from "./spec.js";

const { blockchainTest } = eip8282.validFrom("Amsterdam");

/** A block whose one transaction makes the request, or is refused. */
function submitting(sender: Eoa, request: ConsensusRequest, isAccepted: boolean, fields: TransactionSpec = {}) {
  const txs = [{ sender, ...request.call, expectedReceipt: { status: isAccepted }, ...fields }];
  return { txs, requests: isAccepted ? [request] : [] };
}

blockchainTest("fee")
  .description("A request needs the fee on top of any stake. The contract keeps it all, and logs the record as given.")
  .checklist([
    "system_contract/test/call_contexts/tx_entry",
    "system_contract/test/inputs/valid",
    "system_contract/test/value_transfer/fee",
    "system_contract/test/input_lengths/static/correct",
  ])
  .parametrize("queue", QUEUES)
  .parametrize("fee", [0, 1, 2])
  .define(({ pre, queue, fee }) => {
    const sender = pre.fundEoa();
    const request = queue.request(sender, 0, fee);
    const record = queue.address === DEPOSIT_CONTRACT ? request.call.data : request.data;
    const logs = [
      transferLog(sender, queue.address, request.call.value),
      { address: queue.address, topics: [], data: record },
    ];
    return {
      blocks: [
        submitting(sender, request, fee > 0, { expectedReceipt: { status: fee > 0, logs: fee > 0 ? logs : [] } }),
      ],
      post: { [queue.address]: { balance: fee > 0 ? request.call.value : 0 } },
    };
  });

blockchainTest("deposit_amount")
  .description("A deposit is at least one ether, must be sent in full, and reaches the block in little-endian order.")
  .checklist([
    "system_contract/test/inputs/boundary",
    "system_contract/test/inputs/invalid",
    "system_contract/test/inputs/invalid/checks",
    "system_contract/test/out_of_bounds/max",
  ])
  .parametrize(
    ["amount", "surplus", "isAccepted"],
    [
      param([0n, ETHER, false], { id: "zero" }),
      param([MIN_DEPOSIT_GWEI - 1n, GWEI, false], { id: "below_the_minimum" }),
      param([MIN_DEPOSIT_GWEI, 0n, true], { id: "minimum" }),
      param([MIN_DEPOSIT_GWEI, ETHER, true], { id: "surplus_is_not_credited" }),
      param([2n * MIN_DEPOSIT_GWEI, -ETHER, false], { id: "only_the_minimum_sent" }),
      param([0x0102030405060708n, 0n, true], { id: "every_byte_differs" }),
      param([2n ** 63n, 0n, true], { id: "top_bit" }),
      param([2n ** 64n - 1n, 0n, true], { id: "largest" }),
      param([2n ** 64n - 1n, -1n, false], { id: "largest_without_the_fee" }),
    ],
  )
  .define(({ pre, amount, surplus, isAccepted }) => {
    const request = builderDeposit(amount, 0);
    const value = amount * GWEI + 1n + surplus;
    return {
      blocks: [submitting(pre.fundEoa(2n ** 100n), request, isAccepted, { value })],
      post: { [DEPOSIT_CONTRACT]: { balance: isAccepted ? value : 0 } },
    };
  });

blockchainTest("keys_are_not_checked")
  .description("Keys, credentials and signatures pass through as they are, even if they are no points of the curve.")
  .checklist(["system_contract/test/inputs/all_zeros", "system_contract/test/inputs/max_values"])
  .parametrize("kind", ["deposit", "exit"] as const)
  .parametrize("byte", [0x00, 0xff])
  .define(({ pre, kind, byte }) => {
    const sender = pre.fundEoa();
    const request = kind === "exit" ? builderExit(sender, byte) : builderDeposit(MIN_DEPOSIT_GWEI, 1, byte);
    return { blocks: [submitting(sender, request, true)] };
  });

blockchainTest("input_size")
  .description("A paid call is refused unless its input has exactly the size of one request.")
  .checklist([
    "system_contract/test/input_lengths/zero",
    "system_contract/test/input_lengths/static/too_short",
    "system_contract/test/input_lengths/static/too_long",
    "system_contract/test/inputs/invalid/corrupted",
  ])
  .parametrize("queue", QUEUES)
  .parametrize("input", ["empty", "truncated", "padded", "two_requests"] as const)
  .define(({ pre, queue, input }) => {
    const sender = pre.fundEoa();
    const request = queue.request(sender, 0);
    const { bytes } = bytecode(request.call.data);
    const data = { empty: [], truncated: bytes.slice(0, -1), padded: [bytes, Op.STOP], two_requests: [bytes, bytes] }[
      input
    ];
    return { blocks: [submitting(sender, request, false, { data })] };
  });

blockchainTest("from_a_frame")
  .description("The source of a request is the account that the calling code acts on, and a static frame makes none.")
  .checklist(["system_contract/test/call_contexts/normal", "system_contract/test/call_contexts/initcode"])
  .parametrize("queue", QUEUES)
  .parametrize("frame", FRAMES)
  .define(({ pre, queue, frame }) => {
    const { data, value } = queue.request(0, 0).call;
    const code = [Macros.MSTORE(data), call(queue.address, { value, argsSize: bytecode(data).length })];
    const succeeds = frame !== "STATICCALL";
    const { tx, post, self } = enter(pre, frame, code, { succeeds, balance: value });
    return { blocks: [{ txs: [tx], requests: succeeds ? [queue.request(self, 0)] : [] }], post };
  });

blockchainTest("code_run_elsewhere")
  .description("The contract's code fills no queue when another account runs it as its own, or calls it statically.")
  .checklist([
    "system_contract/test/call_contexts/delegate",
    "system_contract/test/call_contexts/static",
    "system_contract/test/call_contexts/callcode",
    "system_contract/test/call_contexts/set_code",
  ])
  .parametrize("queue", QUEUES)
  .parametrize("via", ["CALLCODE", "DELEGATECALL", "STATICCALL", "delegation"] as const)
  .define(({ pre, queue, via }) => {
    const sender = pre.fundEoa();
    const request = queue.request(sender, 0);
    const to =
      via === "delegation"
        ? pre.fundEoa({ delegation: queue.address }).address
        : deployRelay(pre, request, { opcode: Op[via] });
    // The count and the tail of a queue in the caller's own storage.
    const storageChanges =
      via === "STATICCALL" ? [] : [1, 3].map((slot) => ({ slot, slotChanges: [{ postValue: 1 }] }));
    const txs = [{ sender, ...request.call, to, expectedReceipt: { status: 1 as const } }];
    return {
      blocks: [{ txs, requests: [], expectedBlockAccessList: { accountExpectations: { [to]: { storageChanges } } } }],
      post: { [queue.address]: { balance: 0, storage: {} } },
    };
  });

blockchainTest("undone")
  .description("A request goes with the frame that fails, and the next takes its place in the queue.")
  .parametrize("queue", QUEUES)
  .parametrize("ending", ["revert", "halt"] as const)
  .define(({ pre, queue, ending }) => {
    const sender = pre.fundEoa();
    const [lost, kept] = [queue.request(sender, 0), queue.request(sender, 1)];
    const to = deployRelay(pre, lost, { ending: ENDINGS[ending] });
    const txs = [
      { sender, ...lost.call, to, expectedReceipt: { status: false } },
      { sender, ...kept.call },
    ];
    return { blocks: [{ txs, requests: [kept] }] };
  });

blockchainTest("out_of_state_gas")
  .description("A request that cannot pay for the slots of its record is not made, and may use up the whole block.")
  .checklist("system_contract/test/excessive_gas/block_gas")
  .parametrize("queue", QUEUES)
  .define(({ pre, queue }) => {
    const sender = pre.fundEoa();
    const gasLimit = 300_000;
    const block = submitting(sender, queue.request(sender, 0), false, { gasLimit });
    return { genesisEnvironment: { gasLimit }, blocks: [{ ...block, headerVerify: { gasUsed: gasLimit } }] };
  });

blockchainTest("fee_getter")
  .description("Empty input gives the fee under any kind of call, unless it comes with value.")
  .parametrize("queue", QUEUES)
  .withAllCallOpcodes()
  .define(({ pre, queue, callOpcode: opcode }) => {
    const carriesValue = opcode === Op.CALL || opcode === Op.CALLCODE;
    const steps = [
      expectWord(resultOf(queue.address, { opcode }), 1),
      carriesValue ? expectWord(resultOf(queue.address, { opcode, value: 1 }), NO_RESULT) : [],
    ];
    const { address: to, post } = deployProbe(pre, steps, 1);
    return { blocks: [{ txs: [{ sender: pre.fundEoa(), to }], requests: [] }], post };
  });

/** The fee first doubles at an excess of 13. */
const EXCESSES = [12, 13];

blockchainTest("fee_rises_within_a_block")
  .description("Each request above the target raises the fee at once, for the next in the same block.")
  .parametrize("queue", QUEUES)
  .parametrize("excess", EXCESSES)
  .parametrize("shortfall", [0n, 1n])
  .define(({ pre, queue, excess, shortfall }) => {
    const sender = pre.fundEoa();
    const fee = fakeExponential(1n, BigInt(excess), queue.feeUpdateFraction);
    const earlier = range(1, queue.targetPerBlock + excess).map((index) => queue.request(sender, index));
    const last = submitting(sender, queue.request(sender, 0, fee - shortfall), shortfall === 0n);
    const txs = [...earlier.map(({ call }) => ({ sender, ...call })), ...last.txs];
    return { blocks: [{ txs, requests: [...earlier, ...last.requests].slice(0, queue.maxPerBlock) }] };
  });

blockchainTest("fee_decays")
  .description("The excess carries over to the next block, and falls by the target with each idle one.")
  .parametrize("queue", QUEUES)
  .define(({ pre, queue }) => {
    const sender = pre.fundEoa();
    const excess = 13 + queue.targetPerBlock;
    const requests = range(1, queue.targetPerBlock + excess).map((index) => queue.request(sender, index, 10));
    const to = pre.deployContract({ code: Op.SSTORE(Op.NUMBER, resultOf(queue.address)) });
    const fees = [0, 1, 2].map((idle) => [
      2 + idle,
      fakeExponential(1n, BigInt(excess - idle * queue.targetPerBlock), queue.feeUpdateFraction),
    ]);
    return {
      blocks: [
        { txs: requests.map(({ call }) => ({ sender, ...call })) },
        ...fees.map(() => ({ txs: [{ sender, to }] })),
      ],
      post: { [to]: { storage: Object.fromEntries(fees) } },
    };
  });
