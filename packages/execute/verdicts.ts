/**
 * Which errors are a node's verdict on a transaction. Codes differ between clients, and services reuse them, so the
 * words decide. An error that is not recognised is no verdict: it may fail a case, but never pass one.
 */
import type { RpcError } from "../consume/index.js";

/** JSON-RPC's own complaints about a request, and HTTP's about its sender. */
const SERVICE_CODES = [-32700, -32600, -32601, 401, 402, 403];
const SERVICE_WORDS =
  /api.?key|unauthori[sz]ed|forbidden|(allow|white).?list|quota|credits|billing|\bplan\b|\bmethod\b|syncing|database/i;
const TRANSACTION_WORDS =
  /nonce|gas|\bfee|\btip\b|priced|insufficient.?(funds|balance)|up-?front cost|signature|sender|chain.?id|auth\w*.?list|authority|delegat|set.?code|eip.?\d+|init.?code|blob|(tx|transaction).?type|oversized|\brlp\b|decode|invalid transaction/i;
const OPCODE_WORDS = /op.?code|instruction|not.?activated/i;
const HALT_WORDS =
  /revert|\be?vm (execution )?error|stack|jump|out of bounds|write protection|code size|invalid code|collision|call depth|precompile/i;

function says(error: RpcError, words: RegExp): boolean {
  const text = `${error.message} ${JSON.stringify(error.data ?? "")}`;
  return !SERVICE_CODES.includes(Number(error.code)) && !SERVICE_WORDS.test(text) && words.test(text);
}

export const refusesTransaction = (error: RpcError) => says(error, TRANSACTION_WORDS);

export const lacksOpcode = (error: RpcError) => says(error, OPCODE_WORDS);

/** Whether a call was tried, and reverted, halted or was invalid. */
export function endsCall(error: RpcError): boolean {
  if (error.code === 3 || /^execution reverted/i.test(String(error.message))) return true;
  return says(error, HALT_WORDS) || lacksOpcode(error) || refusesTransaction(error);
}

export const knowsTransaction = (error: RpcError) => says(error, /already.?(known|imported)|^known transaction/i);

/** geth's answer for a transaction that it has not found, until its index is built. */
export const isIndexing = (error: RpcError) => says(error, /indexing is in progress/i);
