import {
  AT_FORK,
  BEFORE_FORK,
  bytecode,
  type Code,
  computeCreate2Address,
  deployProbe,
  expectWarm,
  expectWord,
  Initcode,
  Macros,
  Op,
  signedTransaction,
  type TransactionSpec,
} from "evmfill";
import { call, ETHER, MAX_NONCE, MAX_WORD, PATTERN, repeatByte, toBytes } from "../../helpers/index.js";
import { transferLog } from "../eip7708_transfer_logs/spec.js";
import { listing } from "../eip7928_block_access_lists/entries.js";
import { ENDINGS, enter, namesOf } from "../frames.js";
import { eip7997, FACTORY_ADDRESS, FACTORY_CODE } from "./spec.js";

const { blockchainTest } = eip7997.validFrom("Amsterdam");
const transition = eip7997.validAtTransitionTo("Amsterdam");

const deployCode = Op.SSTORE(0, 1);
const INITCODE = Initcode({ deployCode });
const MAX_INITCODE_SIZE = 0x20000;

const input = (salt: bigint, initcode: Code = INITCODE) => bytecode(toBytes(salt), initcode);
const created = (salt: bigint, initcode: Code = INITCODE) =>
  computeCreate2Address({ address: FACTORY_ADDRESS, salt, initcode });
/** A success returns the address in 20 bytes, and a failure returns nothing. */
const deployment = (salt: bigint, status: boolean, initcode: Code = INITCODE): TransactionSpec => ({
  to: FACTORY_ADDRESS,
  data: input(salt, initcode),
  expectedReceipt: { status },
  expectedOutput: status ? created(salt, initcode) : "0x",
});

blockchainTest("deploys")
  .description("The factory passes the salt, the init code and the value to CREATE2, and returns the address.")
  .checklist([
    "system_contract/test/call_contexts/tx_entry",
    "system_contract/test/inputs/valid",
    "system_contract/test/inputs/max_values",
    "system_contract/test/value_transfer/no_fee",
  ])
  .parametrize("salt", [0n, PATTERN, MAX_WORD], { ids: ["zero", "pattern", "largest"] })
  .parametrize("value", [0, 3])
  .define(({ pre, salt, value }) => ({
    blocks: [{ txs: [{ sender: pre.fundEoa(), value, ...deployment(salt, true) }] }],
    post: {
      [created(salt)]: { code: deployCode, balance: value },
      [FACTORY_ADDRESS]: { code: FACTORY_CODE, nonce: 2, balance: 0 },
    },
  }));

blockchainTest("salt_works_once")
  .description("The same salt and init code fail a second time, for any sender, and another of either succeeds.")
  .checklist("system_contract/test/inputs/invalid")
  .define(({ pre }) => {
    const attempts = [deployment(1n, true), deployment(1n, false), deployment(2n, true), deployment(1n, true, Op.STOP)];
    return {
      blocks: [{ txs: attempts.map((tx) => ({ sender: pre.fundEoa(), ...tx })) }],
      post: { [created(2n)]: { code: deployCode }, [FACTORY_ADDRESS]: { nonce: 4 } },
    };
  });

blockchainTest("input_size")
  .description("Input must hold a whole salt, and at most the largest init code after it.")
  .checklist([
    "system_contract/test/inputs/boundary",
    "system_contract/test/inputs/all_zeros",
    "system_contract/test/input_lengths/zero",
    "system_contract/test/input_lengths/dynamic",
    "system_contract/test/out_of_bounds",
  ])
  .parametrize("size", [0, 31, 32, 33, 32 + MAX_INITCODE_SIZE, 33 + MAX_INITCODE_SIZE])
  .define(({ pre, size }) => {
    const succeeds = size >= 32 && size <= 32 + MAX_INITCODE_SIZE;
    const { address: to, post } = deployProbe(pre, expectWord(call(FACTORY_ADDRESS, { argsSize: size }), succeeds));
    const address = created(0n, new Uint8Array(Math.max(0, size - 32)));
    return {
      blocks: [{ txs: [{ sender: pre.fundEoa(), to }] }],
      post: { ...post, [address]: succeeds ? { nonce: 1 } : null },
    };
  });

const FAILURES = {
  revert_with_data: Op.REVERT(0, 32),
  halt: ENDINGS.halt,
  reserved_prefix: Initcode({ deployCode: "0xef" }),
  code_too_long: Op.RETURN(0, 0x10001),
};

blockchainTest("creation_fails")
  .description("When the creation fails, the factory reverts with no data, and keeps neither the value nor the nonce.")
  .checklist(["system_contract/test/inputs/invalid/checks", "system_contract/test/inputs/invalid/corrupted"])
  .parametrize("failure", namesOf(FAILURES))
  .define(({ pre, failure }) => ({
    blocks: [{ txs: [{ sender: pre.fundEoa(), value: 3, ...deployment(1n, false, FAILURES[failure]) }] }],
    post: { [created(1n, FAILURES[failure])]: null, [FACTORY_ADDRESS]: { nonce: 1, balance: 0 } },
  }));

blockchainTest("called_from_a_frame")
  .description("The address is the same whoever calls the factory, and a static frame cannot use it.")
  .checklist([
    "system_contract/test/call_contexts/normal",
    "system_contract/test/call_contexts/static",
    "system_contract/test/call_contexts/initcode",
  ])
  .parametrize("frame", ["CALL", "STATICCALL", "delegated_call", "creating_transaction", "CREATE"] as const)
  .define(({ pre, frame }) => {
    const code = [Macros.MSTORE(input(1n)), call(FACTORY_ADDRESS, { argsSize: input(1n).length })];
    const { tx, post } = enter(pre, frame, code);
    return {
      blocks: [{ txs: [tx] }],
      post: { ...post, [created(1n)]: frame === "STATICCALL" ? null : { code: deployCode } },
    };
  });

blockchainTest("code_run_elsewhere")
  .description("An account that runs the factory's code as its own is the creator.")
  .checklist([
    "system_contract/test/call_contexts/delegate",
    "system_contract/test/call_contexts/callcode",
    "system_contract/test/call_contexts/set_code",
  ])
  .parametrize("via", ["CALLCODE", "DELEGATECALL", "delegation"] as const)
  .define(({ pre, via }) => {
    const borrowing = (opcode: typeof Op.CALLCODE | typeof Op.DELEGATECALL) =>
      pre.deployContract({
        code: [
          Op.CALLDATACOPY({ size: Op.CALLDATASIZE }),
          call(FACTORY_ADDRESS, { opcode, argsSize: Op.CALLDATASIZE }),
        ],
      });
    const to = via === "delegation" ? pre.fundEoa({ delegation: FACTORY_ADDRESS }).address : borrowing(Op[via]);
    const own = computeCreate2Address({ address: to, salt: 1, initcode: INITCODE });
    return {
      blocks: [{ txs: [{ sender: pre.fundEoa(), to, data: input(1n) }] }],
      post: { [own]: { code: deployCode }, [created(1n)]: null, [FACTORY_ADDRESS]: { nonce: 1 } },
    };
  });

blockchainTest("called_from_its_own_init_code")
  .description("Init code can use the factory again, for another address.")
  .define(({ pre }) => {
    const outer = [Macros.MSTORE(input(2n)), call(FACTORY_ADDRESS, { argsSize: input(2n).length })];
    return {
      blocks: [{ txs: [{ sender: pre.fundEoa(), ...deployment(1n, true, outer) }] }],
      post: { [created(2n)]: { code: deployCode }, [FACTORY_ADDRESS]: { nonce: 3 } },
    };
  });

blockchainTest("logs_and_access_list")
  .description("The value is logged on both legs, and the factory lists only its nonce.")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const logs = [transferLog(sender, FACTORY_ADDRESS, 3), transferLog(FACTORY_ADDRESS, created(1n), 3)];
    const entries = listing({
      [FACTORY_ADDRESS]: { nonce: { 1: 2 } },
      [created(1n)]: { nonce: { 1: 1 }, balance: { 1: 3 }, code: { 1: deployCode } },
    });
    return {
      blocks: [{ txs: [{ sender, value: 3, ...deployment(1n, true), expectedReceipt: { logs } }], ...entries }],
    };
  });

blockchainTest("starts_cold")
  .description("The factory is an ordinary account, and not warm from the start.")
  .define(({ pre }) => {
    const { address: to, post } = deployProbe(pre, expectWarm(FACTORY_ADDRESS, false));
    return { blocks: [{ txs: [{ sender: pre.fundEoa(), to }] }], post };
  });

const ACCOUNTS = {
  absent: null,
  only_balance: { balance: 5 },
  other_code: { nonce: 1, code: Op.STOP },
  much_used: { nonce: MAX_NONCE - 1n, balance: 5, code: FACTORY_CODE },
} as const;

transition
  .blockchainTest("left_alone_at_the_fork")
  .description("Clients neither check, install nor reset the factory at the fork, so its first block does not list it.")
  .checklist("system_contract/test/deployment/missing")
  .preAllocMutable()
  .parametrize("account", namesOf(ACCOUNTS))
  .define(({ pre, account }) => {
    pre.set(FACTORY_ADDRESS, ACCOUNTS[account]);
    return {
      blocks: [{ timestamp: BEFORE_FORK }, { timestamp: AT_FORK, ...listing({ [FACTORY_ADDRESS]: null }) }],
      post: { [FACTORY_ADDRESS]: ACCOUNTS[account] && { nonce: 0, balance: 0, code: "0x", ...ACCOUNTS[account] } },
    };
  });

transition
  .blockchainTest("works_across_the_fork")
  .description("The factory works before the fork, and an address that it has used then stays taken.")
  .checklist("system_contract/test/fork_transition")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    return {
      blocks: [
        { timestamp: BEFORE_FORK, txs: [{ sender, ...deployment(1n, true) }] },
        { timestamp: AT_FORK, txs: [deployment(1n, false), deployment(2n, true)].map((tx) => ({ sender, ...tx })) },
      ],
      post: { [FACTORY_ADDRESS]: { nonce: 3 } },
    };
  });

blockchainTest("uses_the_whole_block")
  .description("Input without a salt burns all the gas that it is given, here the block's.")
  .checklist("system_contract/test/excessive_gas/block_gas")
  .define(({ pre }) => {
    const gasLimit = 1_000_000;
    const txs = [{ sender: pre.fundEoa(), to: FACTORY_ADDRESS, gasLimit, expectedReceipt: { status: false } }];
    return { genesisEnvironment: { gasLimit }, blocks: [{ txs, headerVerify: { gasUsed: gasLimit } }] };
  });

/** 100,000 gas at 100 gwei, with a made-up signature whose signer has no known key. */
const KEYLESS_TRANSACTION = bytecode("0xf8a58085174876e800830186a08080b853604580600e600039806000f350fe", FACTORY_CODE, [
  "0x1ba0",
  repeatByte(0x22, 32),
  "0xa0",
  repeatByte(0x22, 32),
]).hex;
const KEYLESS_SIGNER = "0x3fab184622dc19b6109349b94811493bf2a45362";

transition
  .blockchainTest("keyless_deployment")
  .description(
    "The keyless transaction deploys the factory until the fork, and from then on lacks the gas for its state.",
  )
  .checklist("system_contract/test/deployment/address")
  .preAllocMutable()
  .parametrize("timestamp", [BEFORE_FORK, AT_FORK])
  .define(({ pre, timestamp }) => {
    pre.set(FACTORY_ADDRESS, null);
    pre.fundAddress(KEYLESS_SIGNER, ETHER);
    return {
      blocks: [{ timestamp, txs: [signedTransaction(KEYLESS_TRANSACTION)] }, { timestamp: AT_FORK + 1 }],
      post: {
        [KEYLESS_SIGNER]: { nonce: 1 },
        [FACTORY_ADDRESS]: timestamp < AT_FORK ? { nonce: 1, code: FACTORY_CODE } : null,
      },
    };
  });
