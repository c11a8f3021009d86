import { InputError } from "../../support/index.js";
import { OUT_OF_GAS } from "./halt.js";

/** No step may cost more, so the gas above it can be kept out of the fast arithmetic. */
const MAX_SPENDABLE = 2 ** 52;
const MAX_SPENDABLE_BIG = BigInt(MAX_SPENDABLE);

/** The gas of a transaction or a frame. Without EIP-8037 the three figures for state gas stay zero. */
export class GasBudget {
  gas = 0;
  /** Gas left beyond `gas`, for limits that a number cannot hold exactly. */
  excess = 0n;
  /** Gas that only state growth can spend. */
  reservoir = 0;
  stateGasUsed = 0;
  /** State gas that was paid out of `gas` because the reservoir was empty. */
  spilled = 0;
  /** The gas that an exceptional halt destroyed. */
  burned = 0;

  gasLeft(): bigint {
    return BigInt(this.gas) + this.excess;
  }

  setGasLeft(total: bigint): void {
    this.excess = total > MAX_SPENDABLE_BIG ? total - MAX_SPENDABLE_BIG : 0n;
    this.gas = Number(total - this.excess);
  }

  /** `gas` alone does not tell: after a very dear step it is low, however large `excess` is. */
  canPay(cost: number): boolean {
    return cost <= this.gas || (this.excess !== 0n && cost <= this.gasLeft());
  }

  /** Refills `gas` from `excess`, for code that is about to spend without `charge`. */
  topUp(): void {
    if (this.excess !== 0n && this.gas < MAX_SPENDABLE / 2) this.setGasLeft(this.gasLeft());
  }

  charge(cost: number): void {
    if (cost > this.gas) this.drawOnExcess(cost);
    else this.gas -= cost;
  }

  private drawOnExcess(cost: number): void {
    // A cost past 2^53 may have been rounded up, so only one that is clearly too high runs out of gas.
    const leastCost = Number.isSafeInteger(cost) ? cost : cost * (1 - 2 ** -48);
    if (leastCost > this.gasLeft()) throw OUT_OF_GAS;
    if (cost > MAX_SPENDABLE) {
      throw new InputError(`one step costs ${cost} gas, past the limit of 2^52 that this VM can execute`);
    }
    this.setGasLeft(this.gasLeft() - BigInt(cost));
  }

  /** Moves the part of `gasLimit` above `cap` into the reservoir. */
  fillReservoir(gasLimit: bigint, cap: number): void {
    const above = gasLimit > cap ? gasLimit - BigInt(cap) : 0n;
    if (above > MAX_SPENDABLE_BIG) {
      throw new InputError(`${above} gas for state is past the limit of 2^52 that this VM can execute`);
    }
    this.reservoir = Number(above);
  }

  chargeState(cost: number): void {
    const spill = Math.max(0, cost - this.reservoir);
    this.charge(spill);
    this.reservoir -= cost - spill;
    this.spilled += spill;
    this.stateGasUsed += cost;
  }

  /** Gives back the price of growth that was undone: first to `gas`, as far as it came from there. */
  refundState(amount: number): void {
    this.stateGasUsed -= amount;
    this.reservoir += amount;
    this.repaySpill(amount);
  }

  private repaySpill(most: number): void {
    const repaid = Math.min(most, this.spilled);
    this.gas += repaid;
    this.spilled -= repaid;
    this.reservoir -= repaid;
  }

  /**
   * Moves gas, and the whole reservoir, to `child`.
   * @param requested Undefined for as much as possible.
   * @param retention One part in this many stays behind. Without it none does, and a request must be met in full.
   */
  forward(child: GasBudget, requested: bigint | number | undefined, retention?: number): void {
    if (retention === undefined && requested !== undefined && requested > this.gasLeft()) throw OUT_OF_GAS;
    if (this.excess === 0n) {
      const most = retention === undefined ? this.gas : this.gas - Math.floor(this.gas / retention);
      child.gas = requested === undefined || requested > most ? most : Number(requested);
      this.gas -= child.gas;
    } else {
      const total = this.gasLeft();
      const most = retention === undefined ? total : total - total / BigInt(retention);
      const given = requested === undefined || requested > most ? most : BigInt(requested);
      child.setGasLeft(given);
      this.setGasLeft(total - given);
    }
    child.reservoir = this.reservoir;
    this.reservoir = 0;
  }

  /** Takes back what a finished child has left. */
  absorb(child: GasBudget): void {
    if (this.excess === 0n && child.excess === 0n && this.gas + child.gas <= MAX_SPENDABLE) this.gas += child.gas;
    else this.setGasLeft(this.gasLeft() + child.gasLeft());
    this.reservoir = child.reservoir;
    this.stateGasUsed += child.stateGasUsed;
    this.spilled += child.spilled;
    this.repaySpill(this.reservoir);
  }

  /** For a failure: its growth is undone, so all its state gas comes back. */
  undoStateGas(): void {
    this.reservoir += this.stateGasUsed - this.spilled;
    this.gas += this.spilled;
    this.stateGasUsed = this.spilled = 0;
  }

  burn(): void {
    this.burned = Number(this.gasLeft());
    this.gas = 0;
    this.excess = 0n;
  }
}
