/** The ways in which code can be entered and left, for rules that must hold in all of them. */
import {
  type Address,
  bytecode,
  type Code,
  computeCreateAddress,
  deployProbe,
  type Eoa,
  expectWord,
  Op,
  type PostSpec,
  type Pre,
  type Quantity,
  type TransactionSpec,
} from "evmfill";
import { call, create, resultOf, returning } from "../helpers/index.js";

export const CREATING_FRAMES = ["creating_transaction", "CREATE", "CREATE2"] as const;
export const CALLED_FRAMES = [
  "transaction",
  "CALL",
  "CALLCODE",
  "DELEGATECALL",
  "delegated_transaction",
  "delegated_call",
] as const;
export const WRITABLE_FRAMES = [...CALLED_FRAMES, ...CREATING_FRAMES] as const;
export const FRAMES = [...WRITABLE_FRAMES, "STATICCALL"] as const;
export type Frame = (typeof FRAMES)[number];

export const ENDINGS = { stop: Op.STOP, revert: Op.REVERT(0, 0), halt: Op.INVALID };
export type Ending = keyof typeof ENDINGS;

export function namesOf<Table extends object>(table: Table): (keyof Table & string)[] {
  return Object.keys(table) as (keyof Table & string)[];
}

export function isCreating(frame: Frame): boolean {
  return CREATING_FRAMES.some((each) => each === frame);
}

export interface FrameOptions {
  /** Whether the frame must succeed. By default it must. */
  readonly succeeds?: boolean;
  /** What the account that the code acts on holds before the transaction. */
  readonly balance?: Quantity;
  /** The value that the frame is entered with. DELEGATECALL and STATICCALL carry none. */
  readonly value?: number;
}

export interface Entered {
  readonly tx: TransactionSpec & { readonly sender: Eoa };
  /** Expects the frame's result, where the receipt does not show it. */
  readonly post: PostSpec;
  /** The account that the code acts on. */
  readonly self: Address;
  /** The account that enters the frame, and pays its value. */
  readonly caller: Address;
  /** The account that holds the code, where that is not `self`. */
  readonly library?: Address;
}

/** A transaction that runs `code` in a frame of that kind, and has no reservoir of state gas. */
export function enter(pre: Pre, frame: Frame, code: Code, options: FrameOptions = {}): Entered {
  const { succeeds = true, balance = 0, value = 0 } = options;
  const sender = pre.fundEoa();
  const funded = (address: Address) => {
    if (BigInt(balance) > 0n) pre.fundAddress(address, balance);
    return address;
  };
  const directly = (fields: TransactionSpec) => ({
    tx: { ...fields, sender, value, stateGasReservoir: 0, expectedReceipt: { status: succeeds } },
    post: {},
    caller: sender.address,
  });
  // The result is stored a level further up, so that the caller's own storage stays as the code leaves it.
  const through = (entry: Code, callerBalance: Quantity) => {
    const caller = pre.deployContract({ code: returning(bytecode(entry)), balance: callerBalance });
    const { address: to, post } = deployProbe(pre, expectWord(Op.ISZERO(resultOf(caller)), !succeeds, "frame fails"));
    return { tx: { sender, to, stateGasReservoir: 0, expectedReceipt: { status: true } }, post, caller };
  };

  switch (frame) {
    case "creating_transaction":
      return { ...directly({ to: null, data: code }), self: funded(computeCreateAddress({ address: sender })) };
    case "CREATE":
    case "CREATE2": {
      const opcode = Op[frame];
      const entered = through(create(code, { opcode, value }), value);
      const self = computeCreateAddress({ address: entered.caller, nonce: 1, initcode: code, opcode });
      return { ...entered, self: funded(self) };
    }
    case "CALLCODE":
    case "DELEGATECALL": {
      const library = pre.deployContract({ code });
      const entered = through(call(library, { opcode: Op[frame], ...(frame === "CALLCODE" && { value }) }), balance);
      return { ...entered, self: entered.caller, library };
    }
    case "delegated_transaction":
    case "delegated_call": {
      const library = pre.deployContract({ code });
      const self = pre.fundEoa({ amount: balance, delegation: library }).address;
      const entered = frame === "delegated_call" ? through(call(self, { value }), value) : directly({ to: self });
      return { ...entered, self, library };
    }
    default: {
      const self = pre.deployContract({ code, balance });
      if (frame === "transaction") return { ...directly({ to: self }), self };
      return { ...through(call(self, frame === "CALL" ? { value } : { opcode: Op.STATICCALL }), value), self };
    }
  }
}
