import { BlockException, type Bytecode, type Code, depositRequest, Op, type Pre, type TransactionSpec } from "evmfill";
import { DEPOSIT_CONTRACT_ADDRESS, DEPOSIT_EVENT_SIGNATURE_HASH, EVENT_LAYOUT, EVENT_SIZE, eip6110 } from "./spec.js";

const { blockchainTest } = eip6110.validFrom("Prague").preAllocMutable();

/** Puts the event of a deposit whose fields are all zero into memory. */
const EVENT = EVENT_LAYOUT.map(({ offset, size }, index) => [Op.MSTORE(32 * index, offset), Op.MSTORE(offset, size)]);
const ZERO_DEPOSIT = depositRequest({ pubkey: 0, withdrawalCredentials: 0, amount: 0, signature: 0 });

function emit(size = EVENT_SIZE): Bytecode {
  return Op.LOG1(0, size, DEPOSIT_EVENT_SIGNATURE_HASH);
}

/** A transaction to a deposit contract that has other code. */
function depositWith(pre: Pre, code: Code): TransactionSpec[] {
  pre.set(DEPOSIT_CONTRACT_ADDRESS, { nonce: 1, code: [EVENT, code] });
  return [{ sender: pre.fundEoa(), to: DEPOSIT_CONTRACT_ADDRESS }];
}

blockchainTest("other_events")
  .description("Logs of the contract with another first topic, or with none, are no deposits.")
  .define(({ pre }) => {
    const others = [Op.LOG0(0, EVENT_SIZE), Op.LOG2(0, EVENT_SIZE, 1, DEPOSIT_EVENT_SIGNATURE_HASH)];
    return { blocks: [{ txs: depositWith(pre, [others, emit()]), requests: [ZERO_DEPOSIT] }] };
  });

blockchainTest("other_address")
  .description("The same event from another contract is no deposit.")
  .define(({ pre }) => ({
    blocks: [{ txs: [{ sender: pre.fundEoa(), to: pre.deployContract({ code: [EVENT, emit()] }) }], requests: [] }],
  }));

blockchainTest("event_size")
  .description("A deposit event that is not 576 bytes makes the block invalid.")
  .parametrize("size", [0, EVENT_SIZE - 1, EVENT_SIZE + 1])
  .define(({ pre, size }) => ({
    blocks: [{ txs: depositWith(pre, emit(size)), exception: BlockException.INVALID_DEPOSIT_EVENT_LAYOUT }],
  }));

blockchainTest("event_layout")
  .description("A deposit event in which a field has another offset or size makes the block invalid.")
  .parametrize("field", EVENT_LAYOUT)
  .parametrize("part", ["offset", "size"])
  .parametrize("readAs", ["nothing", "deposit"])
  .define(({ pre, field, part, readAs }) => {
    const damage = Op.MSTORE(part === "offset" ? 32 * EVENT_LAYOUT.indexOf(field) : field.offset, field[part] + 1);
    // The header suits a client that passes over the event, or one that reads each field from its usual place.
    const requests = readAs === "deposit" ? [ZERO_DEPOSIT] : [];
    const exception = BlockException.INVALID_DEPOSIT_EVENT_LAYOUT;
    return { blocks: [{ txs: depositWith(pre, [damage, emit()]), requests, exception }] };
  });
