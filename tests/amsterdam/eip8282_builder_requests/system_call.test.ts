import {
  type Address,
  AT_FORK,
  Bal,
  BEFORE_FORK,
  BlockException,
  bytecode,
  type Code,
  type ConsensusRequest,
  type Eoa,
  Op,
  type Pre,
} from "evmfill";
import { call, MAX_WORD, memoryGas, range, repeatByte, returning, toBytes } from "../../helpers/index.js";
import { deposit } from "../../prague/eip6110_deposits/spec.js";
import { WITHDRAWAL_QUEUE } from "../../prague/eip7002_withdrawal_requests/spec.js";
import { CONSOLIDATION_QUEUE } from "../../prague/eip7251_consolidations/spec.js";
import { listing } from "../eip7928_block_access_lists/entries.js";
import { SYSTEM_ADDRESS } from "../eip7928_block_access_lists/spec.js";
import { SYSTEM_CALL_GAS } from "../eip8037_state_gas/spec.js";
import { namesOf } from "../frames.js";
import { DEPOSIT_QUEUE, EXIT_QUEUE, eip8282, QUEUES } from "./spec.js";

const tests = eip8282.validFrom("Amsterdam");
const { blockchainTest } = tests;
const withSubstitute = tests.preAllocMutable().blockchainTest;
const transition = eip8282.validAtTransitionTo("Amsterdam");

const sent = (sender: Eoa, requests: readonly ConsensusRequest[]) => requests.map(({ call }) => ({ sender, ...call }));
const entry = (type: number, data: Code) => bytecode(toBytes(type, 1), data).hex;

blockchainTest("dequeued_in_order")
  .description("A block takes the oldest requests up to its maximum, and the rest go before those of the next block.")
  .parametrize("queue", QUEUES)
  .parametrize("surplus", [-1, 0, 1])
  .define(({ pre, queue, surplus }) => {
    const sender = pre.fundEoa();
    const requests = range(1, queue.maxPerBlock + surplus).map((index) => queue.request(sender, index, 1_000));
    const later = queue.request(sender, 0, 1_000);
    return {
      blocks: [
        { txs: sent(sender, requests), requests: requests.slice(0, queue.maxPerBlock) },
        { txs: sent(sender, [later]), requests: [...requests.slice(queue.maxPerBlock), later] },
        { requests: [] },
      ],
    };
  });

blockchainTest("same_request_twice")
  .description("Equal requests are both kept, in one block and in the next, which reuses their slots.")
  .parametrize("queue", QUEUES)
  .define(({ pre, queue }) => {
    const sender = pre.fundEoa();
    const requests = [queue.request(sender, 0), queue.request(sender, 0)];
    const block = { txs: sent(sender, requests), requests };
    return { blocks: [block, block] };
  });

function oneOfEachType(sender: Eoa): ConsensusRequest[] {
  const queues = [WITHDRAWAL_QUEUE, CONSOLIDATION_QUEUE, DEPOSIT_QUEUE, EXIT_QUEUE];
  return [deposit(0), ...queues.map((queue) => queue.request(sender, 0))];
}

blockchainTest("ordered_by_type")
  .description("Builder requests follow the older types in ascending order, whatever the order of the transactions.")
  .checklist("execution_layer_request")
  .parametrize("types", ["34", "03", "04", "13", "14", "23", "24", "0123", "0124", "01234"])
  .define(({ pre, types }) => {
    const sender = pre.fundEoa();
    const requests = oneOfEachType(sender).filter(({ type }) => types.includes(String(type)));
    return { blocks: [{ txs: sent(sender, requests.toReversed()), requests }] };
  });

const CLAIMS = { none: [], one_missing: [0], invented: [0, 1, 2], changed: [0, 2], reordered: [1, 0] };

blockchainTest("wrong_requests")
  .description("A block that leaves out, invents, changes or reorders a builder request is invalid.")
  .parametrize("queue", QUEUES)
  .parametrize("claim", namesOf(CLAIMS))
  .define(({ pre, queue, claim }) => {
    const sender = pre.fundEoa();
    const requests = (indices: readonly number[]) => indices.map((index) => queue.request(sender, index));
    const txs = sent(sender, requests([0, 1]));
    return {
      blocks: [
        { txs, requests: requests(CLAIMS[claim]), exception: BlockException.INVALID_REQUESTS },
        { txs, requests: requests([0, 1]) },
      ],
    };
  });

blockchainTest("wrong_types")
  .description("A block is invalid if its builder requests have the wrong type, order or grouping.")
  .parametrize("fault", [
    "descending",
    "types_swapped",
    "empty_deposits",
    "empty_exits",
    "exits_apart",
    "next_type",
  ] as const)
  .define(({ pre, fault }) => {
    const sender = pre.fundEoa();
    const made = fault === "empty_deposits" ? [] : [DEPOSIT_QUEUE.request(sender, 0)];
    const left = fault === "empty_exits" ? [] : [0, 1].map((index) => EXIT_QUEUE.request(sender, index));
    const [deposits, exits] = [made.map(({ data }) => data), left.map(({ data }) => data)];
    const requests = {
      descending: [entry(4, exits), entry(3, deposits)],
      types_swapped: [entry(3, exits), entry(4, deposits)],
      empty_deposits: [entry(3, []), entry(4, exits)],
      empty_exits: [entry(3, deposits), entry(4, [])],
      exits_apart: [entry(3, deposits), ...exits.map((data) => entry(4, data))],
      next_type: [entry(3, deposits), entry(5, exits)],
    }[fault];
    return {
      blocks: [{ txs: sent(sender, [...made, ...left]), requests, exception: BlockException.INVALID_REQUESTS }],
    };
  });

const FAILURES = {
  no_account: null,
  no_code: { balance: 1 },
  revert: { code: Op.REVERT(0, 0) },
  revert_with_data: { code: Op.REVERT(0, 68) },
  invalid_opcode: { code: Op.INVALID },
  out_of_gas: { code: Op.MLOAD(2 ** 32) },
};

function broken(pre: Pre, address: Address, failure: keyof typeof FAILURES) {
  pre.set(address, FAILURES[failure]);
  return failure.startsWith("no_") ? BlockException.SYSTEM_CONTRACT_EMPTY : BlockException.SYSTEM_CONTRACT_CALL_FAILED;
}

withSubstitute("contract_fails")
  .description("A block is invalid when either contract has no code, or when its system call fails.")
  .checklist("system_contract/test/contract_substitution/exception")
  .parametrize("queue", QUEUES)
  .parametrize("failure", namesOf(FAILURES))
  .define(({ pre, queue, failure }) => ({ blocks: [{ exception: broken(pre, queue.address, failure) }] }));

withSubstitute("failing_contract_left_out")
  .description(
    "A block is invalid too if its access list is that of a client that skips a failing contract, or all queues.",
  )
  .parametrize("queue", QUEUES)
  .parametrize("failure", ["no_account", "revert"] as const)
  .parametrize("skipped", ["contract", "all_queues"] as const)
  .define(({ pre, queue, failure, skipped }) => {
    const queues = skipped === "contract" ? [queue] : [WITHDRAWAL_QUEUE, CONSOLIDATION_QUEUE, ...QUEUES];
    const modify = Bal.removeAccounts(...queues.map(({ address }) => address));
    const exception = [broken(pre, queue.address, failure), BlockException.INVALID_BLOCK_ACCESS_LIST];
    return { blocks: [{ expectedBlockAccessList: { modify }, exception }] };
  });

withSubstitute("contract_broken_by_a_transaction")
  .description(
    "The system call runs on the state that the block's transactions leave, so one of them can make it fail.",
  )
  .parametrize("queue", QUEUES)
  .define(({ pre, queue }) => {
    // It halts for the system once it holds ether.
    const size = Op.MUL(Op.SELFBALANCE, Op.EQ(Op.CALLER, SYSTEM_ADDRESS));
    pre.set(queue.address, { nonce: 1, code: Op.RETURNDATACOPY({ size }) });
    const tx = { sender: pre.fundEoa(), to: queue.address };
    return {
      blocks: [{ txs: [tx] }, { txs: [{ ...tx, value: 1 }], exception: BlockException.SYSTEM_CONTRACT_CALL_FAILED }],
    };
  });

withSubstitute("output_of_any_size")
  .description("Whatever the contract returns is the request data, and no output gives no entry.")
  .checklist("system_contract/test/contract_substitution/return_lengths")
  .parametrize("queue", QUEUES)
  .parametrize("size", ["none", "one_byte", "part_of_a_record", "over_the_maximum"] as const)
  .define(({ pre, queue, size }) => {
    const record = queue.request(0, 0).data.length;
    const length = {
      none: 0,
      one_byte: 1,
      part_of_a_record: record - 1,
      over_the_maximum: record * (queue.maxPerBlock + 1),
    }[size];
    pre.set(queue.address, { nonce: 1, code: Op.RETURN(0, length) });
    return { blocks: [{ requests: length ? [entry(queue.type, repeatByte(0, length))] : [] }] };
  });

const CONTEXT = {
  CALLER: SYSTEM_ADDRESS,
  ORIGIN: SYSTEM_ADDRESS,
  CALLDATASIZE: 0,
  CALLVALUE: 0,
  GAS: SYSTEM_CALL_GAS - 2,
  SLOTNUM: 77,
};

withSubstitute("context")
  .description(
    "The system address makes the call, with no input or value, on 30 million gas that the block does not pay.",
  )
  .parametrize("queue", QUEUES)
  .parametrize("opcode", namesOf(CONTEXT))
  .define(({ pre, queue, opcode }) => {
    pre.set(queue.address, { nonce: 1, code: returning(Op[opcode]) });
    const requests = [entry(queue.type, toBytes(BigInt(CONTEXT[opcode])))];
    return { blocks: [{ slotNumber: CONTEXT.SLOTNUM, requests, headerVerify: { gasUsed: 0 } }] };
  });

withSubstitute("gas_to_the_last_unit")
  .description("The call may use all of its 30 million gas, and not one more.")
  .checklist([
    "system_contract/test/excessive_gas/system_call",
    "system_contract/test/contract_substitution/gas_limit_success",
    "system_contract/test/contract_substitution/gas_limit_failure",
  ])
  .parametrize("queue", QUEUES)
  .parametrize("excess", [0, 1])
  .define(({ pre, queue, excess }) => {
    const burner = pre.deployContract({ code: Op.INVALID });
    // A cold call that burns what it is given, and then enough memory to use the 64th that it must keep back.
    const size = 32 * 16_000;
    const own = 7 * 3 + 3_000 + (3 + 3 + memoryGas(size));
    const code = [call(burner, { gas: SYSTEM_CALL_GAS - own }), Op.MLOAD(size - 32), Op.JUMPDEST.repeat(excess)];
    pre.set(queue.address, { nonce: 1, code });
    return { blocks: [excess ? { exception: BlockException.SYSTEM_CONTRACT_CALL_FAILED } : { requests: [] }] };
  });

withSubstitute("logs_are_dropped")
  .description("What the system call logs, or logs by a transfer, is in no receipt and in no bloom.")
  .validBefore("EIP7668")
  .checklist("system_contract/test/contract_substitution/logs")
  .parametrize("queue", QUEUES)
  .define(({ pre, queue }) => {
    const payee = pre.fundEoa(1);
    pre.set(queue.address, { nonce: 1, balance: 1, code: [Op.LOG1(0, 0, 1), call(payee, { value: 1 })] });
    const txs = [{ sender: pre.fundEoa(), expectedReceipt: { logs: [] } }];
    return { blocks: [{ txs, headerVerify: { bloom: toBytes(0, 256) } }], post: { [payee.address]: { balance: 2 } } };
  });

withSubstitute("order_of_the_calls")
  .description(
    "The calls come after those for withdrawals and consolidations, deposits first, and share no transient slot.",
  )
  .define(({ pre }) => {
    const next = (load: typeof Op.SLOAD | typeof Op.TLOAD) => Op.ADD(load(0), 1);
    const counter = pre.deployContract({
      code: [Op.SSTORE(0, next(Op.SLOAD)), Op.TSTORE(0, next(Op.TLOAD)), returning(Op.MUL(Op.SLOAD(0), Op.TLOAD(0)))],
    });
    const queues = [WITHDRAWAL_QUEUE, CONSOLIDATION_QUEUE, DEPOSIT_QUEUE, EXIT_QUEUE];
    for (const { address } of queues)
      pre.set(address, { nonce: 1, code: [call(counter, { retSize: 32 }), Op.RETURN(31, 1)] });
    return { blocks: [{ requests: queues.map(({ type }) => entry(type, toBytes(type, 1))) }] };
  });

transition
  .blockchainTest("activates")
  .description("A request made before the fork waits for its first block.")
  .checklist("system_contract/test/fork_transition")
  .parametrize("queue", QUEUES)
  .define(({ pre, queue }) => {
    const sender = pre.fundEoa();
    const requests = [queue.request(sender, 0)];
    return {
      blocks: [
        { timestamp: BEFORE_FORK, txs: sent(sender, requests), requests: [] },
        { timestamp: AT_FORK, requests },
      ],
    };
  });

transition
  .blockchainTest("claimed_before_the_fork")
  .description("A block before the fork is invalid if it claims a builder request.")
  .parametrize("queue", QUEUES)
  .define(({ pre, queue }) => {
    const sender = pre.fundEoa();
    const requests = [queue.request(sender, 0)];
    return {
      blocks: [
        { timestamp: BEFORE_FORK, txs: sent(sender, requests), requests, exception: BlockException.INVALID_REQUESTS },
      ],
    };
  });

transition
  .blockchainTest("broken_contract")
  .description("From the fork on, and not before, a contract that is missing or fails makes a block invalid.")
  .checklist("system_contract/test/deployment/missing")
  .preAllocMutable()
  .parametrize("queue", QUEUES)
  .parametrize("failure", ["no_account", "revert"] as const)
  .define(({ pre, queue, failure }) => ({
    blocks: [{ timestamp: BEFORE_FORK }, { timestamp: AT_FORK, exception: broken(pre, queue.address, failure) }],
  }));

transition
  .blockchainTest("inhibitor_lifted")
  .description("An inhibited contract refuses requests until the system call of the fork's first block.")
  .preAllocMutable()
  .parametrize("queue", QUEUES)
  .define(({ pre, queue }) => {
    const sender = pre.fundEoa();
    // A call with input from the system address sets the inhibitor, which the contract's code lifts on one without.
    pre.set(SYSTEM_ADDRESS, { nonce: 1, code: call(queue.address, { argsSize: 1 }) });
    const request = queue.request(sender, 0);
    const refused = [{ sender, ...request.call, expectedReceipt: { status: false } }];
    const lifted = listing({ [queue.address]: { writes: [[0, { 2: 0 }]], reads: [1, 2, 3] } });
    return {
      blocks: [
        {
          timestamp: BEFORE_FORK,
          txs: [{ sender, to: SYSTEM_ADDRESS }, ...refused],
          expectedPostState: { [queue.address]: { storage: { 0: MAX_WORD } } },
        },
        { timestamp: AT_FORK, txs: refused, requests: [], ...lifted },
        { txs: sent(sender, [request]), requests: [request] },
      ],
    };
  });

withSubstitute("failure_among_other_requests")
  .description("A failing contract makes a block invalid even if the block is right about the other queues' requests.")
  .parametrize("failing", [1, 2, 3, 4], { ids: (type) => `type_${type}` })
  .define(({ pre, failing }) => {
    const sender = pre.fundEoa();
    const all = oneOfEachType(sender);
    for (const { type, call } of all) if (type === failing) broken(pre, call.to, "revert");
    const requests = all.filter(({ type }) => type !== failing);
    return {
      blocks: [{ txs: sent(sender, requests), requests, exception: BlockException.SYSTEM_CONTRACT_CALL_FAILED }],
    };
  });
