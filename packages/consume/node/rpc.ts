/** A JSON-RPC client over HTTP. */
import type { Agent, IncomingMessage } from "node:http";
import {
  excerpt,
  hiding,
  InputError,
  MAX_OUTPUT_BYTES,
  messageOf,
  secretsOfUrl,
  UsageError,
} from "../../support/index.js";
import { describeRpcError, isTransient, NodeFault, type RpcError, retryAfterMs, TransientFault } from "./rpc-faults.js";

export { describeRpcError, NodeFault };

/** Nodes accept a token for a minute. */
const TOKEN_LIFE_MS = 20_000;
const TRANSIENT_STATUSES = [408, 429, 502, 503, 504];
const DENIED_STATUSES = [401, 402, 403, 407];

export interface RpcCall {
  method: string;
  params: readonly unknown[];
}

export interface RpcReply {
  result?: unknown;
  error?: RpcError;
}

/** What became of one request: the node's replies by the place of their calls, and why any is missing. */
interface Attempt {
  answered: (RpcReply | undefined)[];
  fault?: TransientFault;
}

export function parseRpcUrl(text: string, flag: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  throw new UsageError(`${flag}: expected a URL that starts with http:// or https://`);
}

/** Gives nothing for a body that is too large. */
async function readBody(response: IncomingMessage): Promise<string | undefined> {
  let body = "";
  for await (const text of response.setEncoding("utf8")) {
    body += text;
    if (body.length > MAX_OUTPUT_BYTES) return undefined;
  }
  return body;
}

/** The replies by their ids. No text in them holds a secret, so that any may be quoted. */
function parseReplies(body: string, hide: (text: string) => string): Map<unknown, RpcReply> {
  const revive = (key: string, value: unknown) =>
    typeof value === "string" && (key === "message" || !/^0x[0-9a-f]*$/i.test(value)) ? hide(value) : value;
  try {
    const all: (RpcReply & { id?: unknown })[] = [JSON.parse(body, revive)].flat();
    for (const reply of all) if (typeof reply.error === "string") reply.error = { message: reply.error };
    return new Map(all.filter((reply) => "result" in reply || reply.error).map((reply) => [reply.id ?? null, reply]));
  } catch {
    return new Map();
  }
}

export class RpcClient {
  private agent: Agent | undefined;
  private token = { text: "", madeAt: 0 };
  private hasConnected = false;
  /** A URL often holds an access key, so only its origin is shown, whatever the server quotes. */
  private readonly hide: (text: string) => string;

  /** @param seconds The limit for one request. */
  constructor(
    private readonly url: URL,
    protected readonly seconds: number,
    private readonly jwtSecret?: Uint8Array,
  ) {
    this.hide = hiding(secretsOfUrl(url));
  }

  /** Sends the calls in one request. The replies are in the order of the calls. A fault of the service is thrown. */
  async send(calls: readonly RpcCall[]): Promise<RpcReply[]> {
    if (calls.length === 0) return [];
    const { answered, fault } = await this.attempt(calls);
    if (fault) throw fault;
    return answered.filter((reply) => reply !== undefined);
  }

  /** The results of calls that must all succeed. */
  async results(calls: readonly RpcCall[]): Promise<unknown[]> {
    return (await this.send(calls)).map(({ result, error }, index) => {
      if (error) throw new InputError(`${calls[index]?.method} gave ${describeRpcError(error)}`);
      return result;
    });
  }

  async call(method: string, ...params: unknown[]): Promise<unknown> {
    return (await this.results([{ method, params }]))[0];
  }

  close(): void {
    this.agent?.destroy();
  }

  /** Throws a fault that another attempt would not mend. */
  protected async attempt(calls: readonly RpcCall[]): Promise<Attempt> {
    const requests = calls.map(({ method, params }, id) => ({ jsonrpc: "2.0", id, method, params }));
    const signal = AbortSignal.timeout(1000 * this.seconds);
    let response: IncomingMessage;
    let body: string | undefined;
    try {
      response = await this.post(JSON.stringify(requests.length === 1 ? requests[0] : requests), signal);
      this.hasConnected = true;
      body = await readBody(response);
    } catch (error) {
      const message = signal.aborted
        ? `the node timed out after ${this.seconds} s`
        : this.blame(`cannot be reached: ${this.hide(messageOf(error)) || "refused"}`);
      // An address that has never answered is more likely wrong than busy.
      if (!this.hasConnected && Object(error).code !== "ECONNRESET") throw new NodeFault(message, signal.aborted);
      return { answered: [], fault: new TransientFault(message, 0, signal.aborted) };
    }
    if (body === undefined) throw new NodeFault(this.blame(`answered with over ${MAX_OUTPUT_BYTES / 2 ** 20} MB`));
    return this.interpret(response, body, calls.length);
  }

  private interpret({ statusCode: status = 0, headers }: IncomingMessage, body: string, count: number): Attempt {
    const byId = parseReplies(body, this.hide);
    const isBusy = (reply: RpcReply | undefined) => reply?.error !== undefined && isTransient(Object(reply.error));
    const isTurnedAway = TRANSIENT_STATUSES.includes(status) || DENIED_STATUSES.includes(status);
    const answered = Array.from({ length: count }, (_, id) => byId.get(id)).map((reply) =>
      isBusy(reply) || (isTurnedAway && reply?.error) ? undefined : reply,
    );
    if (!answered.includes(undefined)) return { answered };
    const busy = [...byId.values()].find(isBusy);
    const error = (busy ?? byId.get(answered.indexOf(undefined)) ?? byId.get(null))?.error;
    const said = error ? describeRpcError(error) : `no JSON-RPC reply: ${excerpt(this.hide(body))}`;
    const message = this.blame(`answered with HTTP ${status} and ${said}`);
    if (!busy && status < 500 && !TRANSIENT_STATUSES.includes(status)) throw new NodeFault(message);
    return { answered, fault: new TransientFault(message, retryAfterMs(headers)) };
  }

  private blame(cause: string): string {
    return `the node at ${this.url.origin} ${cause}`;
  }

  private async post(body: string, signal: AbortSignal): Promise<IncomingMessage> {
    const transport = await (this.url.protocol === "https:" ? import("node:https") : import("node:http"));
    this.agent ??= new transport.Agent({ keepAlive: true });
    const authorization = this.jwtSecret && { authorization: `Bearer ${await this.jwt(this.jwtSecret)}` };
    const headers = { "content-type": "application/json", ...authorization };
    return new Promise((resolve, reject) => {
      transport
        .request(this.url, { method: "POST", headers, agent: this.agent, signal }, resolve)
        .on("error", reject)
        .end(body);
    });
  }

  private async jwt(secret: Uint8Array): Promise<string> {
    if (Date.now() - this.token.madeAt > TOKEN_LIFE_MS) {
      const { SignJWT } = await import("jose/jwt/sign");
      const text = await new SignJWT().setProtectedHeader({ alg: "HS256" }).setIssuedAt().sign(secret);
      this.token = { text, madeAt: Date.now() };
    }
    return this.token.text;
  }
}
