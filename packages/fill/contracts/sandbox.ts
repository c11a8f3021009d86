import type { Fork } from "../../forks/index.js";
import { InputError } from "../../support/index.js";
import {
  type Address,
  type Alloc,
  EMPTY_BYTES,
  type Hex,
  type Receipt,
  signTransaction,
  ZERO_HASH,
} from "../../types/index.js";
import { builtinTool, type Frame } from "../../vm/index.js";
import { DEFAULT_COINBASE } from "../spec/environment.js";

export interface Message {
  readonly key: Hex;
  readonly nonce: bigint;
  readonly to: Address | null;
  readonly data: Uint8Array;
  readonly value: bigint;
}

export interface Ending {
  readonly alloc: Alloc;
  readonly receipt: Receipt;
  readonly output: Uint8Array;
  /** Why the outermost frame failed. */
  readonly halt?: string;
}

const AMPLE_GAS = 1_000_000_000n;

/** Runs one transaction on the built-in VM, free of charge, in a block with the number and the time of genesis. */
export function runAlone(fork: Fork, alloc: Alloc, { key, ...message }: Message): Ending {
  // Where state has gas of its own, the cap bounds only execution.
  const cap = fork.isEipEnabled(8037) ? undefined : fork.transactionGasLimitCap();
  const tx = signTransaction({ ...message, type: 0, gasPrice: 0n, gasLimit: BigInt(cap ?? AMPLE_GAS) }, key);
  const has = (field: Fork["rules"]["headerFields"][number]) => fork.rules.headerFields.includes(field);
  const env = {
    coinbase: DEFAULT_COINBASE,
    number: 0n,
    timestamp: 0n,
    gasLimit: AMPLE_GAS,
    difficulty: 0n,
    prevRandao: fork.headerPrevRandaoRequired() ? ZERO_HASH : undefined,
    baseFee: fork.headerBaseFeeRequired() ? 0n : undefined,
    excessBlobGas: has("excessBlobGas") ? 0n : undefined,
  };
  let frame: Frame | undefined;
  const tracer = {
    endTransaction(outermost: Frame) {
      frame = outermost;
    },
  };
  const result = builtinTool.transition({ fork, chainId: 1n, alloc, env, txs: [tx], mode: "state", tracer });
  const [receipt] = result.receipts;
  if (!receipt) throw new InputError(`the transaction is rejected with ${result.rejected[0]?.rejection.message}`);
  return { alloc: result.alloc, receipt, output: frame?.output ?? EMPTY_BYTES, halt: frame?.halt?.reason };
}
