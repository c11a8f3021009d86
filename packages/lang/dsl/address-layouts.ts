/**
 * Code that walks through many addresses at run time. Each layout is the code that sets memory up from `offset`, and
 * has one fragment that leaves the current address and one that moves on to the next.
 */
import { parseQuantity, type Quantity } from "../../types/index.js";
import { type Bytecode, bytecode } from "./bytecode.js";
import { Op } from "./op.js";
import { checkOptions } from "./options.js";
import type { StackArgument } from "./push.js";

const ADDRESS_MASK = 2n ** 160n - 1n;

interface LayoutOptions {
  /** Where in memory the layout starts; 0 by default. */
  readonly offset?: Quantity;
}

function startOf(options: LayoutOptions, keys: readonly string[], field: string): bigint {
  checkOptions(options, [...keys, "offset"], field);
  return parseQuantity(options.offset ?? 0, `${field}: offset`);
}

/** Stores words one after another, in memory that is taken to be untouched. */
function storeWords(start: bigint, words: readonly StackArgument[]): Bytecode {
  const stores = words.map((value, index) => {
    const offset = start + BigInt(32 * index);
    return Op.MSTORE.withMetadata({ oldMemorySize: index && offset, newMemorySize: offset + 32n })(offset, value);
  });
  return bytecode(stores);
}

function addTo(offset: bigint, amount: StackArgument): Bytecode {
  return Op.MSTORE(offset, Op.ADD(Op.MLOAD(offset), amount));
}

interface SequentialAddressOptions extends LayoutOptions {
  readonly startingAddress: StackArgument;
  readonly increment?: StackArgument;
}

/** Addresses that follow one another. It takes 32 bytes. */
export function SequentialAddressLayout(options: SequentialAddressOptions) {
  const start = startOf(options, ["startingAddress", "increment"], "SequentialAddressLayout");
  return Object.assign(storeWords(start, [options.startingAddress]), {
    addressOp: () => Op.MLOAD(start),
    incrementAddressOp: () => addTo(start, options.increment ?? 1),
  });
}

interface Create2PreimageOptions extends LayoutOptions {
  readonly factoryAddress: StackArgument;
  readonly salt?: StackArgument;
  readonly initCodeHash: StackArgument;
}

/** The addresses that a factory gets from CREATE2, salt after salt. It takes 96 bytes. */
export function Create2PreimageLayout(options: Create2PreimageOptions) {
  const start = startOf(options, ["factoryAddress", "salt", "initCodeHash"], "Create2PreimageLayout");
  // The preimage is 0xff and the low 20 bytes of the first word, and then the other two.
  const preimage = { offset: start + 11n, size: 85, dataSize: 85 };
  const words = storeWords(start, [options.factoryAddress, options.salt ?? 0, options.initCodeHash]);
  return Object.assign(words.concat(Op.MSTORE8(preimage.offset, 0xff)), {
    addressOp: () => Op.AND(ADDRESS_MASK, Op.SHA3(preimage)),
    incrementSaltOp: (increment: StackArgument = 1) => addTo(start + 32n, increment),
  });
}

interface CreatePreimageOptions extends LayoutOptions {
  readonly senderAddress: StackArgument;
  readonly nonce?: StackArgument;
}

/** The addresses that an account gets from CREATE, nonce after nonce. It takes 128 bytes, and needs Constantinople. */
export function CreatePreimageLayout(options: CreatePreimageOptions) {
  const start = startOf(options, ["senderAddress", "nonce"], "CreatePreimageLayout");
  const [nonceAt, extraAt, preimageAt] = [start + 32n, start + 64n, start + 96n];
  const [sender, nonce, extra] = [Op.MLOAD(start), Op.MLOAD(nonceAt), Op.MLOAD(extraAt)];
  // RLP writes a nonce from 1 to 127 as itself, and any other as 0x80 + `extra`, followed by `extra` bytes.
  const countExtra = [1n, 2n, 3n, 4n, 5n, 6n, 7n].reduce(
    (count, bytes) => Op.ADD(Op.GT(nonce, 256n ** bytes - 1n), count),
    Op.GT(nonce, 127),
  );
  const noncePrefix = Op.MUL(Op.ADD(0x80, extra), Op.OR(Op.GT(nonce, 127), Op.ISZERO(nonce)));
  const listAndAddressPrefixes = Op.SHL(168, Op.ADD(0xd694, Op.SHL(8, extra)));
  const head = Op.OR(listAndAddressPrefixes, Op.OR(Op.SHL(8, sender), noncePrefix));
  const address = bytecode(
    Op.MSTORE(extraAt, countExtra),
    Op.MSTORE(preimageAt, Op.OR(Op.SHL(Op.MUL(8, extra), head), nonce)),
    Op.AND(ADDRESS_MASK, Op.SHA3({ offset: Op.SUB(preimageAt + 9n, extra), size: Op.ADD(23, extra), dataSize: 23 })),
  );
  return Object.assign(storeWords(start, [options.senderAddress, options.nonce ?? 0, 0, 0]), {
    addressOp: () => address,
    incrementNonceOp: (increment: StackArgument = 1) => addTo(nonceAt, increment),
  });
}
