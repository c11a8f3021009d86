import {
  type Address,
  type Authorization,
  authorizationSigner,
  delegationCode,
  delegationTarget,
  EMPTY_BYTES,
  isHighS,
  MAX_UINT64,
  type Transaction,
  TransactionException,
  ZERO_ADDRESS,
} from "../../types/index.js";
import { defineEip } from "../eip.js";
import type { EipTransaction, MeteredScope } from "../scopes.js";
import { FEE_MARKET_FIELDS } from "./eip1559.js";

const SET_CODE = 4;

/** The signer if the authorization is valid. Once the signer is known, it is warm in any case. */
function authorityOf(authorization: Authorization, { chainId, state }: MeteredScope): Address | undefined {
  if (authorization.chainId !== 0n && authorization.chainId !== chainId) return undefined;
  if (authorization.nonce === MAX_UINT64 || isHighS(authorization.s)) return undefined;
  const signer = authorizationSigner(authorization);
  if (!signer) return undefined;
  state.warm(signer);
  const code = state.code(signer);
  const mayDelegate = code.length === 0 || delegationTarget(code) !== undefined;
  return mayDelegate && state.nonce(signer) === authorization.nonce ? signer : undefined;
}

/** Skips invalid entries. Under EIP-2780 it charges as it goes, and may run out of gas. */
function applyAuthorizations(tx: EipTransaction, scope: MeteredScope): void {
  const { state, rules } = scope;
  // The intrinsic cost covers a write to the sender, and to a recipient that is sent value.
  const writePaid = new Set([scope.origin, tx.value === 0n ? null : tx.to]);
  const codePaid = new Set<Address>();
  for (const authorization of (tx as Transaction).authorizationList ?? []) {
    const authority = authorityOf(authorization, scope);
    if (!authority) continue;
    const clears = authorization.address === ZERO_ADDRESS;
    // The intrinsic cost paid for a new account, and this one is not.
    if (state.exists(authority)) state.addRefund(rules.gas.authorizationRefund);
    if (rules.runtimeTransactionGas) {
      // EIP-2780: the first write to each authority.
      if (!writePaid.has(authority)) scope.charge(rules.gas.authorityWrite);
      writePaid.add(authority);
      // EIP-8037: a new account, and then the first delegation of an account that began with none.
      if (state.isEmpty(authority)) scope.chargeState(rules.gas.newAccountBytes * rules.gas.stateByte);
      if (state.code(authority).length > 0) codePaid.add(authority);
      if (!clears && !codePaid.has(authority)) scope.chargeState(rules.gas.delegationBytes * rules.gas.stateByte);
    }
    state.setNonce(authority, authorization.nonce + 1n);
    state.setCode(authority, clears ? EMPTY_BYTES : delegationCode(authorization.address));
  }
}

/** EIP-7702: accounts that delegate their code. */
export const eip7702 = defineEip(7702, {
  requires: [1559, 2929, 3541],
  txTypes: [{ type: SET_CODE, fields: [...FEE_MARKET_FIELDS, "authorizationList"], beforeCall: applyAuthorizations }],
  switches: { delegation: true },
  gas: { authorization: 25_000, authorizationRefund: 12_500 },
  checks: [
    {
      exception: TransactionException.TYPE_4_TX_CONTRACT_CREATION,
      reason: "a set-code transaction has no recipient",
      rejectsTransaction: (tx) => tx.type === SET_CODE && tx.to === null,
    },
    {
      exception: TransactionException.TYPE_4_EMPTY_AUTHORIZATION_LIST,
      reason: "there are no authorizations",
      rejectsTransaction: (tx) => tx.type === SET_CODE && !tx.authorizationList?.length,
    },
  ],
});
