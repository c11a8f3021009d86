/** How an imported transaction's gas limit follows later forks. Only one that the test signs itself can change. */
import { getFork } from "../forks/index.js";
import { lazy } from "../support/index.js";
import { feeCap, transactionSender } from "../types/index.js";
import type { ImportedCase, ImportedTransaction } from "./imported-case.js";
import { Expression, type Member, numberLiteral, print } from "./source-text.js";

export const GAS_CAP_EIP = "EIP7825";
const STATE_GAS_EIP = "EIP8037";
const gasCap = lazy(() => BigInt(getFork("Osaka").limits().txGas));

function isOverCap({ signed, error }: ImportedTransaction, { fork }: ImportedCase): boolean {
  return signed.gasLimit > gasCap() && error.length === 0 && !fork.transitionsTo().isEipEnabled(GAS_CAP_EIP);
}

function canBeCapped({ key, signed }: ImportedTransaction): boolean {
  return key !== undefined && signed.gasLimit <= Number.MAX_SAFE_INTEGER;
}

export function endsAtCap(tx: ImportedTransaction, source: ImportedCase): boolean {
  return isOverCap(tx, source) && !canBeCapped(tx);
}

function growsState({ pre, post, feeParties }: ImportedCase): boolean {
  return [...(post ?? [])].some(([address, { code, storage }]) => {
    const before = pre.get(address);
    if (before === undefined) return !feeParties.includes(address);
    return code.length > before.code.length || [...storage.keys()].some((slot) => !before.storage.has(slot));
  });
}

/** New state costs far more under state gas. The default limit, the block's, pays for it if the sender can. */
function needsStateGas({ key, signed }: ImportedTransaction, source: ImportedCase): boolean {
  if (key === undefined || source.kind !== "state" || source.fork.isEipEnabled(STATE_GAS_EIP)) return false;
  const sender = transactionSender(signed);
  const cost = source.env.gasLimit * feeCap(signed) + signed.value;
  return growsState(source) && sender !== undefined && cost <= (source.pre.get(sender)?.balance ?? 0n);
}

export function gasLimitMember(tx: ImportedTransaction, source: ImportedCase): Member {
  const stated = tx.signed.gasLimit;
  const capped = `Math.min(${numberLiteral(stated)}, fork.transactionGasLimitCap() ?? Infinity)`;
  const gasLimit = isOverCap(tx, source) && canBeCapped(tx) ? new Expression(capped) : stated;
  if (!needsStateGas(tx, source)) return ["gasLimit", gasLimit];
  return { when: `!fork.isEipEnabled(${print(STATE_GAS_EIP)})`, value: { gasLimit } };
}
