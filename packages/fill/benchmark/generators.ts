/** Generators of benchmark code: they repeat one block of code as often as a fork's limits allow. */
import type { Fork } from "../../forks/index.js";
import { type Bytecode, bytecode, type Code, disassemble, label, Op, parseCode } from "../../lang/index.js";
import { badValue, InputError } from "../../support/index.js";
import type { Address, Quantity } from "../../types/index.js";
import type { Pre } from "../spec/pre.js";
import type { StorageSpec } from "../spec/storage.js";
import { TRANSACTION_KEYS, type TransactionSpec } from "../spec/transaction.js";
import { checkSpec, ifGiven, keysOf } from "../spec/values.js";

export interface GeneratorContext {
  readonly pre: Pre;
  readonly fork: Fork;
}

/** Deploys a workload, and returns the transaction that runs it. The framework sets its gas limit and splits it. */
export interface CodeGenerator {
  /** The workload should run until it is out of gas. */
  generate(context: GeneratorContext): TransactionSpec;
  /** The workload should run `count` times and stop. Without this, `--fixed-opcode-count` skips the test. */
  generateCounted?(context: GeneratorContext, count: number): TransactionSpec;
  /** An opcode that the workload is sure to reach. It is checked when the test names no `targetOpcode`. */
  readonly reachedOpcode?: string;
}

export interface GeneratorSpec {
  /** The code to repeat. */
  readonly attackBlock: Code;
  /** Runs once before the repeats. */
  readonly setup?: Code;
  /** Runs after each pass through the repeats. */
  readonly cleanup?: Code;
  /** Fields for the transaction, such as `data` and `value`. */
  readonly txKwargs?: Omit<TransactionSpec, "to">;
  /** One byte that fills the code up to the size limit, after a STOP. */
  readonly codePaddingOpcode?: Code;
  readonly contractBalance?: Quantity;
  readonly contractStorage?: StorageSpec;
}

const KEYS = keysOf<GeneratorSpec>({
  attackBlock: true,
  setup: true,
  cleanup: true,
  txKwargs: true,
  codePaddingOpcode: true,
  contractBalance: true,
  contractStorage: true,
});

/** Enough to make the loop around the repeats a small part of a counted workload. */
const MAX_COUNTED_REPEATS = 250;
const ENDS_STRAIGHT_CODE = /^(JUMPI?|STOP|RETURN|REVERT|INVALID|SELFDESTRUCT|0x..)$/;

type CallOpcode = typeof Op.CALL | typeof Op.STATICCALL;

/** How far a piece of code raises the stack above where it starts: at its end, and at its highest. */
function stackRise(code: Bytecode): { net: number; peak: number } {
  return { net: code.pushedStackItems - code.poppedStackItems, peak: code.maxStackHeight - code.minStackHeight };
}

class Workload {
  private readonly attackBlock: Bytecode;
  private readonly setup: Bytecode;
  private readonly cleanup: Bytecode;
  private readonly padding: Bytecode | undefined;

  constructor(
    private readonly name: string,
    private readonly spec: GeneratorSpec,
  ) {
    checkSpec(spec, KEYS, name);
    checkSpec(
      spec.txKwargs ?? {},
      TRANSACTION_KEYS.filter((key) => key !== "to"),
      `${name}.txKwargs`,
    );
    this.attackBlock = parseCode(spec.attackBlock, `${name}.attackBlock`);
    this.setup = parseCode(spec.setup ?? [], `${name}.setup`);
    this.cleanup = parseCode(spec.cleanup ?? [], `${name}.cleanup`);
    this.padding = ifGiven(spec.codePaddingOpcode, `${name}.codePaddingOpcode`, parseCode);
    if (this.attackBlock.length === 0) throw new InputError(`${name}.attackBlock: the code is empty`);
    if (this.padding && this.padding.length !== 1) {
      throw badValue(`${name}.codePaddingOpcode`, "one byte", this.padding.hex);
    }
  }

  /** The last opcode that matters in the attack block's straight-line start. */
  reachedOpcode(): string | undefined {
    const names = disassemble(this.attackBlock).map((instruction) => instruction.name);
    const end = names.findIndex((name) => ENDS_STRAIGHT_CODE.test(name));
    return (end < 0 ? names : names.slice(0, end + 1)).findLast((name) => !/^(POP|INVALID|0x..)$/.test(name));
  }

  /** The setup once, then the repeats and the cleanup for ever. */
  looping(fork: Fork): Bytecode {
    const start = label("loop");
    const [head, tail] = [bytecode(this.setup, start.jumpdest), bytecode(this.cleanup, Op.JUMP(start))];
    return bytecode(head, this.attackBlock.repeat(this.repeatsInCode(fork, head.length + tail.length)), tail);
  }

  straight(repeats: number): Bytecode {
    return bytecode(this.setup, this.attackBlock.repeat(repeats), this.cleanup);
  }

  /** How many repeats fit both the code and the stack, in one pass. */
  straightRepeats(fork: Fork): number {
    const { net, peak } = stackRise(this.attackBlock);
    const height = this.setup.pushedStackItems;
    const room = fork.maxStackHeight() - height;
    const byCode = this.repeatsInCode(fork, this.setup.length + this.cleanup.length);
    if (net === 0) return byCode;
    const byStack =
      net > 0
        ? Math.min((room - peak) / net + 1, (room - stackRise(this.cleanup).peak) / net)
        : (height - this.attackBlock.minStackHeight) / -net + 1;
    if (byStack < 1)
      throw new InputError(`${this.name}: after the setup, the stack does not suit even one attack block`);
    return Math.min(byCode, Math.floor(byStack));
  }

  private repeatsInCode(fork: Fork, overhead: number): number {
    const room = fork.maxCodeSize() - overhead - (this.padding ? 1 : 0);
    if (room < this.attackBlock.length) {
      const needed = overhead + this.attackBlock.length;
      throw new InputError(
        `${this.name}: one pass needs ${needed} bytes of code; ${fork} allows ${fork.maxCodeSize()}`,
      );
    }
    return Math.floor(room / this.attackBlock.length);
  }

  deploy({ pre, fork }: GeneratorContext, code: Bytecode): Address {
    const padded = this.padding ? [code, Op.STOP, this.padding.repeat(fork.maxCodeSize() - code.length - 1)] : code;
    const { contractBalance: balance = 0, contractStorage: storage = {} } = this.spec;
    return pre.deployContract({ code: padded, balance, storage, label: "workload" });
  }

  transaction(to: Address): TransactionSpec {
    return { ...this.spec.txKwargs, to };
  }

  /** A caller that runs a target of many repeats as often as makes `count`. */
  counted(context: GeneratorContext, count: number, call: CallOpcode): TransactionSpec {
    let repeats = Math.min(count, MAX_COUNTED_REPEATS, this.straightRepeats(context.fork));
    while (count % repeats !== 0) repeats--;
    const target = this.deploy(context, this.straight(repeats));
    const start = label("loop");
    const countDown = [Op.PUSH1(1), Op.SWAP1, Op.SUB, Op.DUP1, start.push, Op.JUMPI];
    const code = [copyCalldata(), Op.PUSH8(count / repeats), start.jumpdest, forwardCall(call, target), countDown];
    return this.transaction(context.pre.deployContract({ code, label: "loop" }));
  }
}

function copyCalldata(): Bytecode {
  return Op.CALLDATACOPY(0, 0, Op.CALLDATASIZE);
}

function forwardCall(call: CallOpcode, address: Address): Bytecode {
  return Op.POP(call({ address, argsSize: Op.CALLDATASIZE }));
}

/** One contract that loops over as many attack blocks as its code can hold. A pass must leave the stack as it was. */
export function jumpLoop(spec: GeneratorSpec): CodeGenerator {
  const workload = new Workload("jumpLoop", spec);
  return {
    reachedOpcode: workload.reachedOpcode(),
    generate: (context) => workload.transaction(workload.deploy(context, workload.looping(context.fork))),
    generateCounted: (context, count) => workload.counted(context, count, Op.CALL),
  };
}

/** A loop of static calls to a contract that runs the attack blocks once. It suits code that grows the stack. */
export function extCall(spec: GeneratorSpec): CodeGenerator {
  const workload = new Workload("extCall", spec);
  const callOn = (fork: Fork) => (fork.callOpcodes().includes("STATICCALL") ? Op.STATICCALL : Op.CALL);
  return {
    reachedOpcode: workload.reachedOpcode(),
    generate(context) {
      const { pre, fork } = context;
      const target = workload.deploy(context, workload.straight(workload.straightRepeats(fork)));
      const caller = new Workload("extCall", { setup: copyCalldata(), attackBlock: forwardCall(callOn(fork), target) });
      return workload.transaction(pre.deployContract({ code: caller.looping(fork), label: "loop" }));
    },
    generateCounted: (context, count) => workload.counted(context, count, callOn(context.fork)),
  };
}
