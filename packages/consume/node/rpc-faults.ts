/** Tells a fault of the service in front of a node from the node's own answer to a call. */
import { excerpt, InputError } from "../../support/index.js";

export interface RpcError {
  code?: unknown;
  message?: unknown;
  data?: unknown;
}

/** The node gave no usable answer, as opposed to answering with an error. */
export class NodeFault extends InputError {
  constructor(
    message: string,
    readonly timedOut = false,
  ) {
    super(message);
  }
}

/** A fault that may pass, such as a rate limit or a lost connection. The call may have arrived all the same. */
export class TransientFault extends NodeFault {
  /** @param retryAfterMs How long the service asked to be left alone. */
  constructor(
    message: string,
    readonly retryAfterMs = 0,
    timedOut = false,
  ) {
    super(message, timedOut);
  }
}

export function describeRpcError({ code, message, data }: RpcError): string {
  return excerpt(`error ${code}: ${message}${data == null ? "" : ` (${JSON.stringify(data)})`}`);
}

/** EIP-1474's "limit exceeded", and HTTP's statuses, which some services use as codes. */
const TRANSIENT_CODES = [-32005, 408, 429, 502, 503, 504];
const TRANSIENT_WORDS =
  /rate.?limit|too many (requests|connections)|(request|call|batch) (size |rate )?limit|batch.*too (large|big)|response too large|per second|throttl|capacity|try again|temporar|timed? ?out|deadline exceeded|overloaded|\bbusy\b|service unavailable|bad gateway|upstream|backend|pool is full/i;

/** Whether the error says that the call was not dealt with, and might be later. */
export function isTransient({ code, message }: RpcError): boolean {
  // A contract may revert with any words.
  if (code === 3 || /^execution reverted/i.test(String(message))) return false;
  return TRANSIENT_CODES.includes(Number(code)) || TRANSIENT_WORDS.test(String(message));
}

/** Reads a `Retry-After` header, which holds seconds or a date. A date is by the server's clock, if it tells that. */
export function retryAfterMs({ "retry-after": after = "", date = "" }: { "retry-after"?: string; date?: string }) {
  const wait = /^\d+(\.\d+)?$/.test(after)
    ? 1000 * Number(after)
    : Date.parse(after) - (Date.parse(date) || Date.now());
  return Math.max(wait || 0, 0);
}
