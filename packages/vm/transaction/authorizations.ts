/** The authorizations of a set-code transaction. https://eips.ethereum.org/EIPS/eip-7702 */
import {
  type Authorization,
  authorizationSigner,
  delegationCode,
  delegationTarget,
  EMPTY_BYTES,
  isEmptyAccount,
  isHighS,
  MAX_UINT64,
  type Transaction,
  ZERO_ADDRESS,
} from "../../types/index.js";
import { newAccountStateGas } from "../evm/accounts.js";
import type { TransactionContext } from "../evm/context.js";
import type { GasBudget } from "../evm/gas-budget.js";
import type { LiveAccount } from "../state/live-account.js";

/** The signer's account if the authorization is valid. Once the signer is known, it is warm in any case. */
function authorityOf({ chainId, state }: TransactionContext, authorization: Authorization): LiveAccount | undefined {
  if (authorization.chainId !== 0n && authorization.chainId !== chainId) return undefined;
  if (authorization.nonce === MAX_UINT64 || isHighS(authorization.s)) return undefined;
  const signer = authorizationSigner(authorization);
  if (!signer) return undefined;
  const authority = state.account(signer);
  state.warm(authority);
  const mayDelegate = authority.code.length === 0 || delegationTarget(authority.code) !== undefined;
  return mayDelegate && authority.nonce === authorization.nonce ? authority : undefined;
}

/** Applies EIP-7702's list, skipping invalid entries. Under EIP-2780 it charges `budget`, and may run out of gas. */
export function applyAuthorizations(context: TransactionContext, tx: Transaction, budget: GasBudget): void {
  const { state, rules } = context;
  // The intrinsic cost covers a write to the sender, and to a recipient that is sent value.
  const writePaid = new Set([context.origin, tx.value === 0n ? null : tx.to]);
  const codePaid = new Set<LiveAccount>();
  for (const authorization of tx.authorizationList ?? []) {
    const authority = authorityOf(context, authorization);
    if (!authority) continue;
    const clears = authorization.address === ZERO_ADDRESS;
    // EIP-7702: the intrinsic cost paid for a new account, and this one is not.
    if (authority.exists) state.refund += rules.gas.authorizationRefund;
    if (rules.runtimeTransactionGas) {
      // EIP-2780: the first write to each authority.
      if (!writePaid.has(authority.address)) budget.charge(rules.gas.authorityWrite);
      writePaid.add(authority.address);
      // EIP-8037: a new account, and then an account's first delegation.
      if (isEmptyAccount(authority)) budget.chargeState(newAccountStateGas(rules));
      if (!clears && authority.original.code.length === 0 && !codePaid.has(authority)) {
        budget.chargeState(rules.gas.delegationBytes * rules.gas.stateByte);
        codePaid.add(authority);
      }
    }
    state.incrementNonce(authority);
    state.setCode(authority, clears ? EMPTY_BYTES : delegationCode(authorization.address));
  }
}
