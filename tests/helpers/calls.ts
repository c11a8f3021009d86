/** Calls and creations that work on every fork. */
import {
  type Address,
  type Bytecode,
  bytecode,
  type Code,
  computeCreateAddress,
  Macros,
  Op,
  type Pre,
  type Quantity,
  type StackArgument,
} from "evmfill";

export type CallOpcode = (typeof Op)["CALL" | "CALLCODE" | "DELEGATECALL" | "STATICCALL"];
export type CreateOpcode = (typeof Op)["CREATE" | "CREATE2"];

export interface CallOptions {
  /** CALL by default. */
  readonly opcode?: CallOpcode;
  /** By default half of what is left: before EIP-150 a call cannot ask for all, and a failure burns what it got. */
  readonly gas?: StackArgument;
  /** For CALL and CALLCODE. */
  readonly value?: StackArgument;
  readonly argsOffset?: StackArgument;
  readonly argsSize?: StackArgument;
  readonly retOffset?: StackArgument;
  readonly retSize?: StackArgument;
}

/** What `resultOf` gives when the callee returns nothing. */
export const NO_RESULT = 0xdead;
const RESULT_OFFSET = 0x400;

/** Leaves 1 if the call succeeds, and 0 if not. */
export function call(address: StackArgument, { opcode = Op.CALL, ...options }: CallOptions = {}): Bytecode {
  return opcode({ gas: Op.DIV(Op.GAS, 2), address, ...options });
}

/** Leaves the first word that the call returns. */
export function resultOf(address: StackArgument, options: CallOptions = {}): Bytecode {
  return bytecode(
    Op.MSTORE(RESULT_OFFSET, NO_RESULT),
    Op.POP(call(address, { ...options, retOffset: RESULT_OFFSET, retSize: 32 })),
    Op.MLOAD(RESULT_OFFSET),
  );
}

/** Returns the word that `expression` leaves. */
export function returning(expression: StackArgument): Bytecode {
  return bytecode(Op.MSTORE(0, expression), Op.RETURN(0, 32));
}

/** Deploys `code` and calls it, which leaves 1 if it runs to its end. */
export function succeeds(pre: Pre, code: Code, options: CallOptions = {}): Bytecode {
  return call(pre.deployContract({ code }), options);
}

export interface CreateOptions {
  /** CREATE by default. */
  readonly opcode?: CreateOpcode;
  readonly value?: Quantity;
  /** Pads the init code with zeros to this size, at no cost in the creator's code. */
  readonly size?: number;
}

/** Leaves the new contract's address, or 0. CREATE2's salt is 0. */
export function create(initcode: Code, { opcode = Op.CREATE, value = 0, size }: CreateOptions = {}): Bytecode {
  return bytecode(Macros.MSTORE(initcode), opcode({ value, size: size ?? bytecode(initcode).length }));
}

/** Deploys a factory that makes one creation and returns the result. `created` is the address that it should get. */
export function deployFactory(
  pre: Pre,
  initcode: Code,
  options: CreateOptions = {},
): { factory: Address; created: Address } {
  const factory = pre.deployContract({ code: returning(create(initcode, options)), balance: options.value ?? 0 });
  const padding = new Uint8Array(options.size === undefined ? 0 : options.size - bytecode(initcode).length);
  const created = computeCreateAddress({
    address: factory,
    nonce: 1,
    initcode: [initcode, padding],
    opcode: options.opcode,
  });
  return { factory, created };
}
