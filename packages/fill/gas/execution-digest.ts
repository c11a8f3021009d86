/**
 * A hash of what a transaction did, apart from how much gas it had.
 *
 * Execution is deterministic, so two runs that differ in the gas limit alone can differ on the stack only through GAS,
 * through the sender's balance, or after a frame has ended differently. The digest therefore takes each step, each
 * frame's end, each balance read and each place in the state that is touched. Other stack values are left out, which
 * masks exactly those that derive from GAS.
 */
import { createHash } from "node:crypto";
import { accountToJson } from "../../fixtures/index.js";
import { OPCODES } from "../../forks/index.js";
import type { Address } from "../../types/index.js";
import { currentOpcode, type Frame, type Tracer, type TransitionResult } from "../../vm/index.js";

const BUFFERED_NUMBERS = 4096;

const { SLOAD, SSTORE, BALANCE, SELFBALANCE, EXTCODESIZE, EXTCODECOPY, EXTCODEHASH, SELFDESTRUCT } = OPCODES;
/** The top of the stack names a slot or an account. */
const TOUCHES_STATE = [SLOAD, SSTORE, BALANCE, EXTCODESIZE, EXTCODECOPY, EXTCODEHASH, SELFDESTRUCT];

export class ExecutionDigest implements Tracer {
  private readonly hash = createHash("sha256");
  private readonly buffer = new Float64Array(BUFFERED_NUMBERS);
  private readonly touchesState = new Set(TOUCHES_STATE.map(({ byte }) => byte));
  /** What failed frames have burnt. It is no part of the digest, since it falls with the limit. */
  burned = 0;
  private used = 0;
  private opcode = 0;
  /** Those whose balances depend on the gas that is bought and burnt. */
  private payers: Address[] = [];

  enter({ message, context }: Frame): void {
    this.payers = [context.origin, context.env.coinbase];
    this.addText(`${message.kind} ${message.codeAddress} ${message.value}`);
  }

  beforeStep(frame: Frame): void {
    this.opcode = currentOpcode(frame);
    this.addNumber(frame.pc * 256 + this.opcode);
    this.addNumber(frame.memory.size);
    if (this.touchesState.has(this.opcode)) this.addText(`${frame.stack.at(-1)}`);
  }

  afterStep(frame: Frame): void {
    if (this.opcode === BALANCE.byte || this.opcode === SELFBALANCE.byte) this.addText(`${frame.stack.at(-1)}`);
  }

  exit({ halt, output, depth, burned }: Frame): void {
    this.burned += burned;
    this.addText(`${halt?.reason} ${output.length}`);
    if (depth === 0) this.hash.update(output);
  }

  /** Adds the logs and the state that the run left, and gives the digest. */
  finish({ alloc, logsHash }: TransitionResult): string {
    this.addText(logsHash);
    for (const [address, account] of alloc) {
      const balance = this.payers.includes(address) ? 0n : account.balance;
      this.addText(
        address + JSON.stringify(accountToJson(balance === account.balance ? account : { ...account, balance })),
      );
    }
    return this.hash.digest("hex");
  }

  private addNumber(value: number): void {
    this.buffer[this.used++] = value;
    if (this.used === BUFFERED_NUMBERS) this.flush();
  }

  private addText(text: string): void {
    this.flush();
    this.hash.update(`${text};`);
  }

  private flush(): void {
    this.hash.update(this.buffer.subarray(0, this.used));
    this.used = 0;
  }
}
