/** Whole specs for what every system contract must be tested for. Both need the marker `preAllocMutable()`. */
import { type Code, Macros, Op } from "../../lang/index.js";
import { badValue, InputError } from "../../support/index.js";
import { BlockException, decodeTransaction, parseBytes, transactionSender } from "../../types/index.js";
import type { Pre } from "../spec/pre.js";
import type { BlockchainTestSpec } from "../spec/specs.js";
import { signedTransaction } from "../spec/transaction.js";
import { type AddressLike, parseAddressLike } from "../spec/values.js";
import type { Widened } from "../spec/widened.js";
import { AT_FORK, BEFORE_FORK } from "./transitions.js";

export type SystemContractFault = "no_code" | "revert" | "halt" | "out_of_gas";

const BROKEN_CODE: Record<SystemContractFault, Code> = {
  no_code: "0x",
  revert: Op.REVERT(0, 0),
  halt: Op.INVALID,
  out_of_gas: Macros.OOG,
};

/** A block is invalid when a contract that gives it requests has no code, or when its system call fails. */
export function brokenSystemContract(
  pre: Pre,
  address: Widened<AddressLike>,
  fault: SystemContractFault,
): BlockchainTestSpec {
  if (!Object.hasOwn(BROKEN_CODE, fault))
    throw badValue("brokenSystemContract", Object.keys(BROKEN_CODE).join(", "), fault);
  pre.set(address, { nonce: 1, code: BROKEN_CODE[fault] });
  const { SYSTEM_CONTRACT_EMPTY, SYSTEM_CONTRACT_CALL_FAILED } = BlockException;
  return { blocks: [{ exception: fault === "no_code" ? SYSTEM_CONTRACT_EMPTY : SYSTEM_CONTRACT_CALL_FAILED }] };
}

interface Deployment {
  /** Where the EIP says that the contract is. */
  readonly address: Widened<AddressLike>;
  /** The EIP's signed deployment transaction, as bytes. */
  readonly tx: string | Uint8Array;
  /** The timestamp of its block: `BEFORE_FORK`, `AT_FORK`, or later for a contract that the fork can do without. */
  readonly timestamp: number;
}

/** For a transition: the chain starts without the contract, and the EIP's own transaction puts it at its address. */
export function systemContractDeployment(pre: Pre, { address, tx, timestamp }: Deployment): BlockchainTestSpec {
  const bytes = parseBytes(tx, "systemContractDeployment.tx");
  const spec = signedTransaction(bytes);
  const signed = decodeTransaction(bytes);
  const deployer = transactionSender(signed);
  if (deployer === undefined) throw new InputError("systemContractDeployment.tx: its signature names no sender");
  pre.set(address, null);
  pre.fundAddress(deployer, signed.gasLimit * (signed.gasPrice ?? signed.maxFeePerGas ?? 0n) + signed.value);
  const timestamps = [...new Set([BEFORE_FORK, AT_FORK, timestamp, Math.max(timestamp, AT_FORK) + 1])].sort(
    (a, b) => a - b,
  );
  return {
    blocks: timestamps.map((each) => ({ timestamp: each, txs: each === timestamp ? [spec] : [] })),
    post: { [parseAddressLike(address, "systemContractDeployment.address")]: { nonce: 1 }, [deployer]: { nonce: 1 } },
  };
}
