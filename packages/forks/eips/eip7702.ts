import { TransactionException } from "../../types/index.js";
import { defineEip } from "../eip.js";

/** EIP-7702: accounts that delegate their code. */
export const eip7702 = defineEip(7702, {
  requires: [1559, 2929, 3541],
  txTypes: [4],
  switches: { delegation: true },
  gas: { authorization: 25_000, authorizationRefund: 12_500 },
  checks: [TransactionException.TYPE_4_EMPTY_AUTHORIZATION_LIST, TransactionException.TYPE_4_TX_CONTRACT_CREATION],
});
