import {
  type Address,
  type Bytecode,
  bytecode,
  expectWord,
  Op,
  type Pre,
  probe,
  push,
  type StackArgument,
} from "evmfill";
import { call, MAX_WORD, memoryGas, succeeds, toBytes } from "../../helpers/index.js";
import { COLD_ACCOUNT_ACCESS, WARM_ACCESS } from "../eip8038_state_access_gas/spec.js";
import { ENDINGS, enter, FRAMES, isCreating, namesOf } from "../frames.js";
import { frameListing, listedIf, listing, metered, UNCHANGED } from "./entries.js";
import { eip7928, SYSTEM_ADDRESS } from "./spec.js";

const { stateTest, blockchainTest } = eip7928.validFrom("Amsterdam");

const READS = {
  BALANCE: (address) => Op.BALANCE(address),
  EXTCODEHASH: (address) => Op.EXTCODEHASH(address),
  EXTCODESIZE: (address) => Op.EXTCODESIZE(address),
  EXTCODECOPY: (address) => Op.EXTCODECOPY({ address }),
  CALL: (address) => Op.CALL({ address, gas: 0 }),
  CALLCODE: (address) => Op.CALLCODE({ address, gas: 0 }),
  DELEGATECALL: (address) => Op.DELEGATECALL({ address, gas: 0 }),
  STATICCALL: (address) => Op.STATICCALL({ address, gas: 0 }),
} satisfies Record<string, (address: StackArgument) => Bytecode>;
const OPCODES = namesOf(READS);

const TARGETS = {
  absent: (pre) => pre.nonexistentAccount(),
  eoa: (pre) => pre.fundEoa(1).address,
  contract: (pre) => pre.deployContract({ code: Op.STOP, storage: { 1: 1 } }),
  precompile: () => toBytes(4, 20),
  system_address: () => SYSTEM_ADDRESS,
  zero_address: () => toBytes(0, 20),
} satisfies Record<string, (pre: Pre) => Address>;

stateTest("account_read")
  .description("An account that is only looked at is listed, with nothing recorded.")
  .parametrize("opcode", OPCODES)
  .parametrize("target", namesOf(TARGETS))
  .define(({ pre, opcode, target }) => {
    const address = TARGETS[target](pre);
    return probe(pre, expectWord(succeeds(pre, READS[opcode](address)), true), listing({ [address]: UNCHANGED }));
  });

stateTest("read_of_delegated_account")
  .description("Only a call follows a delegation, so no other read lists the delegate.")
  .parametrize("opcode", OPCODES)
  .define(({ pre, opcode }) => {
    const delegate = pre.deployContract({ code: Op.STOP });
    const { address } = pre.fundEoa({ delegation: delegate });
    const entries = { [address]: UNCHANGED, [delegate]: listedIf(opcode.includes("CALL")) };
    return probe(pre, expectWord(succeeds(pre, READS[opcode](address)), true), listing(entries));
  });

stateTest("read_needs_gas")
  .description("An account is listed only if its access is paid for, even when the transaction has made it warm.")
  .parametrize("opcode", OPCODES)
  .parametrize("isWarm", [false, true])
  .parametrize("shortfall", [0, 1])
  .define(({ pre, opcode, isWarm, shortfall }) => {
    const address = TARGETS.contract(pre);
    const codeRead = opcode === "EXTCODESIZE" || opcode === "EXTCODECOPY" ? WARM_ACCESS : 0;
    return metered(pre, {
      code: READS[opcode](address),
      gas: (isWarm ? WARM_ACCESS : COLD_ACCOUNT_ACCESS) + codeRead - shortfall,
      succeeds: !shortfall,
      warm: isWarm ? [address] : [],
      entries: () => ({ [address]: listedIf(!shortfall) }),
    });
  });

stateTest("precompile_read_needs_gas")
  .description("A precompile is always warm, but it is listed only if the warm access is paid for.")
  .parametrize("opcode", ["BALANCE", "EXTCODEHASH", "CALL", "CALLCODE", "DELEGATECALL", "STATICCALL"] as const)
  .parametrize("shortfall", [0, 1])
  .define(({ pre, opcode, shortfall }) =>
    metered(pre, {
      code: READS[opcode](4),
      gas: WARM_ACCESS - shortfall,
      succeeds: !shortfall,
      entries: () => ({ [toBytes(4, 20)]: listedIf(!shortfall) }),
    }),
  );

stateTest("code_copy_needs_gas")
  .description("EXTCODECOPY pays for its memory and for each word that it copies before it reaches the account.")
  .parametrize("size", [1, 33])
  .parametrize("shortfall", [0, 1])
  .define(({ pre, size, shortfall }) => {
    const address = TARGETS.contract(pre);
    return metered(pre, {
      code: Op.EXTCODECOPY({ address, destOffset: 1_024, size }),
      gas: COLD_ACCOUNT_ACCESS + WARM_ACCESS + memoryGas(1_024 + size) + 3 * Math.ceil(size / 32) - shortfall,
      succeeds: !shortfall,
      entries: () => ({ [address]: listedIf(!shortfall) }),
    });
  });

stateTest("memory_out_of_reach")
  .description("An instruction whose memory cannot be paid for, or cannot be addressed, never reaches the account.")
  .parametrize("opcode", ["EXTCODECOPY", "CALL", "CALLCODE", "DELEGATECALL", "STATICCALL"] as const)
  .parametrize("offset", [2n ** 32n, MAX_WORD], { ids: ["too_dear", "overflow"] })
  .define(({ pre, opcode, offset }) => {
    const address = TARGETS.contract(pre);
    const code =
      opcode === "EXTCODECOPY"
        ? Op.EXTCODECOPY({ address, destOffset: offset, size: 1 })
        : Op[opcode]({ address, retOffset: offset, retSize: 1 });
    return probe(pre, expectWord(succeeds(pre, code), false), listing({ [address]: null }));
  });

stateTest("stack_underflow")
  .description("An instruction that lacks its last argument never reaches the account among its first.")
  .parametrize(["opcode", "argumentCount"], [
    ["EXTCODECOPY", 4],
    ["CALL", 7],
    ["CALLCODE", 7],
    ["DELEGATECALL", 6],
    ["STATICCALL", 6],
  ] as const)
  .define(({ pre, opcode, argumentCount }) => {
    const address = TARGETS.contract(pre);
    const code = [push(address).repeat(argumentCount - 1), Op[opcode]];
    return probe(pre, expectWord(succeeds(pre, code), false), listing({ [address]: null }));
  });

stateTest("address_is_truncated")
  .description("Words that differ only above their low 20 bytes give one entry.")
  .parametrize("opcode", OPCODES)
  .define(({ pre, opcode }) => {
    const address = TARGETS.contract(pre);
    const code = [1n << 160n, 1n << 255n].map((high) => READS[opcode](high | BigInt(address)));
    return probe(pre, expectWord(succeeds(pre, code), true), listing({ [address]: UNCHANGED }));
  });

stateTest("read_outlives_its_frame")
  .description("A read stays listed however its frame was entered, and however it ends.")
  .parametrize("frame", FRAMES)
  .parametrize("ending", namesOf(ENDINGS))
  .define(({ pre, frame, ending }) => {
    const [read, unreached] = [pre.fundEoa(1).address, pre.fundEoa(2).address];
    const succeeds = ending === "stop";
    const entered = enter(pre, frame, [Op.BALANCE(read), ENDINGS[ending], Op.BALANCE(unreached)], { succeeds });
    return frameListing(entered, {
      [read]: UNCHANGED,
      [unreached]: null,
      [entered.self]: isCreating(frame) && succeeds ? { nonce: { 1: 1 } } : UNCHANGED,
      [entered.library ?? read]: UNCHANGED,
    });
  });

stateTest("read_outlives_an_outer_revert")
  .description("A read in a frame that succeeds stays listed when a frame above it reverts.")
  .parametrize("opcode", OPCODES)
  .define(({ pre, opcode }) => {
    const address = TARGETS.contract(pre);
    const inner = pre.deployContract({ code: READS[opcode](address) });
    const entries = { [address]: UNCHANGED, [inner]: UNCHANGED };
    return probe(pre, expectWord(succeeds(pre, [call(inner), Op.REVERT(0, 0)]), false), listing(entries));
  });

stateTest("naming_is_no_access")
  .description("An address that is only logged, stored or passed on is not listed for that.")
  .parametrize("use", ["log_topic", "stored_value", "transient_key", "calldata"] as const)
  .define(({ pre, use }) => {
    const address = TARGETS.contract(pre);
    const code = {
      log_topic: Op.LOG1(0, 0, address),
      stored_value: Op.SSTORE(0, address),
      transient_key: Op.TSTORE(address, 1),
      calldata: bytecode(Op.MSTORE(0, address), call(4, { argsSize: 32 })),
    }[use];
    return probe(pre, expectWord(succeeds(pre, code), true), listing({ [address]: null }));
  });

stateTest("precompile_called")
  .description("A precompile is listed once it is called, whether or not it accepts its input, and no other is.")
  .withAllPrecompiles()
  .parametrize("via", ["transaction", "DELEGATECALL"] as const)
  .define(({ pre, fork, precompile, via }) => {
    const entries = Object.fromEntries(fork.precompiles().map((each) => [each, listedIf(each === precompile)]));
    if (via === "DELEGATECALL") {
      const code = call(precompile, { opcode: Op.DELEGATECALL, gas: 100_000 });
      return probe(pre, expectWord(succeeds(pre, code), true), listing(entries));
    }
    // From BLAKE2F to the last BLS12-381 map, empty input is an error.
    const status = Number(precompile) < 0x09 || Number(precompile) > 0x11;
    const sender = pre.fundEoa();
    const tx = { sender, to: precompile, gasLimit: 200_000, expectedReceipt: { status } };
    return { tx, post: { [sender.address]: { nonce: 1 } }, ...listing(entries) };
  });

blockchainTest("each_block_starts_afresh")
  .description("What one block has read is listed in the next only if that reads it again.")
  .verifySync()
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const read = TARGETS.contract(pre);
    const to = pre.deployContract({ code: [Op.BALANCE(read), Op.SLOAD(1)] });
    const reading = { txs: [{ sender, to }], ...listing({ [read]: UNCHANGED, [to]: { reads: [1] } }) };
    return { blocks: [reading, { txs: [{ sender }], ...listing({ [read]: null, [to]: null }) }, reading] };
  });

blockchainTest("accounts_sort_by_all_their_bytes")
  .description("Addresses are ordered as 20 unsigned bytes, whatever the order of access.")
  .define(({ pre }) => {
    const addresses = [2n ** 160n - 1n, 2n ** 159n, 2n ** 159n - 1n, 2n ** 128n + 1n, 2n ** 128n, 0x8000n, 0x7fffn];
    const to = pre.deployContract({ code: addresses.map((address) => Op.BALANCE(address)) });
    const entries = Object.fromEntries(addresses.map((address) => [toBytes(address, 20), UNCHANGED]));
    return { blocks: [{ txs: [{ sender: pre.fundEoa(), to }], ...listing(entries) }] };
  });
