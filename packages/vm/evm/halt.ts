/** Why a frame failed. It is thrown often, so it is not an `Error` and carries no stack trace. */
export class Halt {
  /** @param keepsGas Whether the frame hands back what it has not spent. */
  constructor(
    readonly reason: string,
    readonly keepsGas = false,
  ) {}
}

export const OUT_OF_GAS = new Halt("out of gas");
export const STACK_UNDERFLOW = new Halt("stack underflow");
export const STACK_OVERFLOW = new Halt("stack limit reached");
export const INVALID_OPCODE = new Halt("invalid opcode");
export const INVALID_JUMP = new Halt("invalid jump destination");
export const WRITE_PROTECTION = new Halt("write protection");
export const RETURN_DATA_OUT_OF_BOUNDS = new Halt("return data out of bounds");
export const INITCODE_TOO_LARGE = new Halt("max initcode size exceeded");
export const CODE_TOO_LARGE = new Halt("max code size exceeded");
export const CODE_STARTS_WITH_EF = new Halt("invalid code: must not begin with 0xef");
export const ADDRESS_COLLISION = new Halt("contract address collision");
export const PRECOMPILE_FAILED = new Halt("precompile refused its input");
export const HALTED_BY_OPCODE = new Halt("halted by the opcode");

export const REVERTED = new Halt("execution reverted", true);
export const CALL_TOO_DEEP = new Halt("max call depth exceeded", true);
export const INSUFFICIENT_BALANCE = new Halt("insufficient balance for transfer", true);
