import {
  AT_FORK,
  acrossFork,
  BEFORE_FORK,
  bytecode,
  type Code,
  computeCreateAddress,
  expectWord,
  keccak256,
  Macros,
  Op,
  probe,
  TransactionException,
  validFromFork,
} from "evmfill";
import { create, resultOf, returning, succeeds } from "../../helpers/index.js";
import { initcodeCost } from "../../shanghai/eip3860_initcode_limit/spec.js";
import { upfrontGas } from "../eip2780_intrinsic_gas/spec.js";
import { alone, costs, metered, running } from "../eip8037_state_gas/metered.js";
import { CPSB, codeHashGas, NEW_ACCOUNT_GAS } from "../eip8037_state_gas/spec.js";
import { deposit, frameGas, inCall, inCreation, inHaltingCreation, work } from "../eip8037_state_gas/work.js";
import { CREATE_ACCESS } from "../eip8038_state_access_gas/spec.js";
import { eip7954, MAX_CODE_SIZE, MAX_INITCODE_SIZE, PREVIOUS_MAX_CODE_SIZE } from "./spec.js";

const tests = eip7954.validFrom("Amsterdam");
const reservoirFor = (size: number) => NEW_ACCOUNT_GAS + size * CPSB;

// The limits themselves, at their boundaries, are in the tests of EIPs 170 and 3860.

tests
  .stateTest("largest_code_gas")
  .description(
    "Code of the largest size pays for each byte and word, and one byte more halts the creation and pays for none.",
  )
  .withAllCreateOpcodes()
  .parametrize("excess", [0, 1])
  .define(({ pre, createOpcode: opcode, excess }) => {
    const [init, reservoir] = [deposit(MAX_CODE_SIZE + excess), reservoirFor(MAX_CODE_SIZE + 1)];
    return metered(
      pre,
      excess ? inHaltingCreation(pre, init, { opcode, reservoir }) : inCreation(init, { opcode }),
      reservoir,
    );
  });

tests
  .stateTest("largest_code_exact_gas_limit")
  .description(
    "The largest code can be deployed with exactly its gas, most of it above the cap, and not with one less.",
  )
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shortfall }) => {
    const init = deposit(MAX_CODE_SIZE);
    const gasLimit =
      upfrontGas({ to: null, data: init.code }).intrinsic + frameGas(init) + reservoirFor(MAX_CODE_SIZE) - shortfall;
    return alone(running(pre, init, { entry: "creation", tx: { gasLimit }, halts: shortfall > 0 }));
  });

tests
  .stateTest("code_between_the_limits")
  .description("Code just above the old limit, and above 32 KiB, is deployed.")
  .parametrize("size", [PREVIOUS_MAX_CODE_SIZE + 1, 0x8001])
  .define(({ pre, size }) =>
    probe(pre, expectWord(Op.EXTCODESIZE(create(Op.RETURN(0, size))), size), {
      tx: { stateGasReservoir: reservoirFor(size) },
    }),
  );

tests
  .stateTest("largest_initcode_gas")
  .description("Init code of the largest size pays for each of its words, to the last unit.")
  .withAllCreateOpcodes()
  .parametrize("shortfall", [0, 1])
  .define(({ pre, createOpcode, shortfall }) => {
    const code = createOpcode({ size: MAX_INITCODE_SIZE });
    const hashing = createOpcode === Op.CREATE2 ? codeHashGas(MAX_INITCODE_SIZE) : 0;
    const body = work(code, {
      execution: 3 * code.maxStackHeight + CREATE_ACCESS + initcodeCost(MAX_INITCODE_SIZE) + hashing,
      memory: MAX_INITCODE_SIZE,
      state: NEW_ACCOUNT_GAS,
    });
    return metered(pre, inCall(pre, body, { gas: frameGas(body) - shortfall, halts: shortfall > 0 }), NEW_ACCOUNT_GAS);
  });

tests
  .stateTest("long_initcode_halts_first")
  .description("Init code that is too long halts its creator before the balance is checked or the account is paid for.")
  .withAllCreateOpcodes()
  .parametrize("value", [0, 1])
  .define(({ pre, createOpcode, value }) =>
    metered(
      pre,
      inCall(pre, work(createOpcode({ value, size: MAX_INITCODE_SIZE + 1 })), { halts: true }),
      NEW_ACCOUNT_GAS,
    ),
  );

tests
  .stateTest("largest_initcode_deploys_largest_code")
  .description(
    "One transaction can carry the largest init code, under the cap with its floor, and deploy the largest code.",
  )
  .define(({ pre }) => {
    const [sender, init] = [pre.fundEoa(), deposit(MAX_CODE_SIZE)];
    const data = [init.code, new Uint8Array(MAX_INITCODE_SIZE - init.code.length)];
    const state = reservoirFor(MAX_CODE_SIZE);
    const post = { [computeCreateAddress({ address: sender })]: { code: new Uint8Array(MAX_CODE_SIZE) } };
    return costs(pre, { sender, to: null, data, stateGasReservoir: state }, { execution: frameGas(init), state, post });
  });

/** Code of the largest size that starts and ends as given. */
function largest(start: Code, ending: Code) {
  const padding = MAX_CODE_SIZE - bytecode(start).length - bytecode(ending).length;
  return bytecode(start, new Uint8Array(padding), ending);
}

tests
  .stateTest("jump_to_last_byte")
  .description(
    "The last byte of the largest code is a jump destination, unless it is data of a push or the jump goes past it.",
  )
  .parametrize(
    ["ending", "target", "isValid"],
    [
      [bytecode(Op.JUMPDEST), MAX_CODE_SIZE - 1, true],
      [Op.PUSH1(0x5b), MAX_CODE_SIZE - 1, false],
      [bytecode(Op.JUMPDEST), MAX_CODE_SIZE, false],
    ] as const,
    { ids: ["jumpdest", "push_data", "past_the_end"] },
  )
  .define(({ pre, ending, target, isValid }) =>
    probe(pre, expectWord(succeeds(pre, largest(Op.JUMP(target), ending)), isValid)),
  );

tests
  .stateTest("jump_in_largest_initcode")
  .description("Init code can jump beyond 64 KiB, to a destination but not into the data of a push.")
  .withAllCreateOpcodes()
  .parametrize("isData", [false, true])
  .define(({ pre, createOpcode, isData }) => {
    const last = MAX_INITCODE_SIZE - 1;
    const build = [Macros.MSTORE(Op.JUMP(last)), Op.MSTORE8(last, 0x5b), isData ? Op.MSTORE8(last - 1, 0x60) : []];
    return probe(
      pre,
      expectWord(
        resultOf(
          pre.deployContract({ code: [build, returning(Op.ISZERO(createOpcode({ size: MAX_INITCODE_SIZE })))] }),
        ),
        isData,
      ),
    );
  });

tests
  .stateTest("largest_code_is_read_whole")
  .description("The size, hash and last bytes of the largest code are read from outside and from within.")
  .parametrize("opcode", ["EXTCODESIZE", "EXTCODEHASH", "EXTCODECOPY", "CODESIZE", "CODECOPY"] as const)
  .define(({ pre, opcode }) => {
    const lastWord = { offset: MAX_CODE_SIZE - 31, size: 32 };
    const code = largest(
      opcode === "CODESIZE" ? returning(Op.CODESIZE) : [Op.CODECOPY(lastWord), Op.RETURN(0, 32)],
      "0xc0de",
    );
    const address = pre.deployContract({ code });
    return probe(
      pre,
      {
        EXTCODESIZE: expectWord(Op.EXTCODESIZE(address), MAX_CODE_SIZE),
        EXTCODEHASH: expectWord(Op.EXTCODEHASH(address), keccak256(code)),
        EXTCODECOPY: [Op.EXTCODECOPY({ address, ...lastWord }), expectWord(Op.MLOAD(0), 0xc0de00)],
        CODESIZE: expectWord(resultOf(address), MAX_CODE_SIZE),
        CODECOPY: expectWord(resultOf(address), 0xc0de00),
      }[opcode],
    );
  });

tests
  .stateTest("largest_code_runs_to_its_end")
  .description("Code near the end of the largest contract runs in each kind of call, and as a delegate.")
  .withAllCallOpcodes()
  .parametrize("isDelegated", [false, true])
  .define(({ pre, callOpcode: opcode, isDelegated }) => {
    const ending = bytecode(Op.JUMPDEST, returning(Op.PC));
    const start = MAX_CODE_SIZE - ending.length;
    const delegation = pre.deployContract({ code: largest(Op.JUMP(start), ending) });
    return probe(
      pre,
      expectWord(resultOf(isDelegated ? pre.fundEoa({ delegation }) : delegation, { opcode }), start + 1),
    );
  });

const transition = eip7954.validAtTransitionTo("Amsterdam");

transition
  .blockchainTest("code_limit_activates")
  .description("Code just over the old limit can be deployed from the fork on.")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const size = PREVIOUS_MAX_CODE_SIZE + 1;
    const deployment = { sender, to: null, data: Op.RETURN(0, size) };
    const created = (nonce: number) => computeCreateAddress({ address: sender, nonce });
    return {
      blocks: [
        { timestamp: BEFORE_FORK, txs: [{ ...deployment, expectedReceipt: { status: 0 } }] },
        { timestamp: AT_FORK, txs: [{ ...deployment, stateGasReservoir: size * CPSB }] },
      ],
      post: { [created(0)]: null, [created(1)]: { code: new Uint8Array(size) } },
    };
  });

transition
  .blockchainTest("instruction_limit_activates")
  .description("Init code just over the old limit halts its creator up to the fork, and not from it.")
  .withAllCreateOpcodes()
  .define(({ pre, createOpcode }) => {
    const code = [Op.MSTORE(1, Op.TIMESTAMP), createOpcode({ size: 2 * PREVIOUS_MAX_CODE_SIZE + 1 })];
    return acrossFork(pre, succeeds(pre, code), { before: 0, after: 1 });
  });

transition
  .blockchainTest("transaction_limit_activates")
  .description("A transaction with init code just over the old limit is invalid up to the fork, and valid from it.")
  .checklist([
    "modified_transaction_validity_constraint/test/fork_transition/rejected_before_fork",
    "modified_transaction_validity_constraint/test/fork_transition/accepted_after_fork",
  ])
  .define(({ pre }) =>
    validFromFork(
      { sender: pre.fundEoa(), to: null, data: new Uint8Array(2 * PREVIOUS_MAX_CODE_SIZE + 1) },
      TransactionException.INITCODE_SIZE_EXCEEDED,
    ),
  );

transition
  .blockchainTest("each_fork_has_its_limit")
  .description(
    "Init code at the old limit is valid in the last old block, and one byte over the new is not in the next.",
  )
  .checklist([
    "modified_transaction_validity_constraint/test/fork_transition/accepted_before_fork",
    "modified_transaction_validity_constraint/test/fork_transition/rejected_after_fork",
  ])
  .define(({ pre }) => {
    const creation = (size: number) => ({ sender: pre.fundEoa(), to: null, data: new Uint8Array(size) });
    const error = TransactionException.INITCODE_SIZE_EXCEEDED;
    return {
      blocks: [
        { timestamp: BEFORE_FORK, txs: [creation(2 * PREVIOUS_MAX_CODE_SIZE)] },
        { timestamp: AT_FORK, txs: [{ ...creation(MAX_INITCODE_SIZE + 1), error }] },
      ],
    };
  });
