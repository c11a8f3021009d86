/** A JSON-RPC client over HTTP. */
import type { Agent, IncomingMessage } from "node:http";
import { InputError, messageOf, UsageError } from "../../types/index.js";
import { excerpt, MAX_OUTPUT_BYTES } from "../processes/child.js";

/** Nodes accept a token for a minute. */
const TOKEN_LIFE_MS = 20_000;

export interface RpcCall {
  method: string;
  params: readonly unknown[];
}

export interface RpcReply {
  result?: unknown;
  error?: { code?: unknown; message?: unknown; data?: unknown };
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

export function describeRpcError({ code, message, data }: NonNullable<RpcReply["error"]>): string {
  return excerpt(`error ${code}: ${message}${data == null ? "" : ` (${JSON.stringify(data)})`}`);
}

export function parseRpcUrl(text: string, flag: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  throw new UsageError(`${flag}: expected a URL that starts with http:// or https://`);
}

async function readBody(response: IncomingMessage): Promise<string> {
  let body = "";
  for await (const text of response.setEncoding("utf8")) {
    body += text;
    if (body.length > MAX_OUTPUT_BYTES) throw new NodeFault(`answered with over ${MAX_OUTPUT_BYTES / 2 ** 20} MB`);
  }
  return body;
}

function parseReplies(body: string, count: number): RpcReply[] | undefined {
  try {
    const all: (RpcReply & { id?: unknown })[] = [JSON.parse(body)].flat();
    const byId = new Map(all.filter((reply) => "result" in reply || reply.error).map((reply) => [reply.id, reply]));
    const replies = Array.from({ length: count }, (_, id) => byId.get(id));
    return replies.every((reply) => reply !== undefined) ? replies : undefined;
  } catch {
    return undefined;
  }
}

export class RpcClient {
  private agent: Agent | undefined;
  private token = { text: "", madeAt: 0 };

  /** @param seconds The limit for one request. */
  constructor(
    private readonly url: URL,
    private readonly seconds: number,
    private readonly jwtSecret?: Uint8Array,
  ) {}

  /** Sends the calls in one request. The replies are in the order of the calls. */
  async send(calls: readonly RpcCall[]): Promise<RpcReply[]> {
    if (calls.length === 0) return [];
    const requests = calls.map(({ method, params }, id) => ({ jsonrpc: "2.0", id, method, params }));
    const signal = AbortSignal.timeout(1000 * this.seconds);
    try {
      const response = await this.post(JSON.stringify(requests.length === 1 ? requests[0] : requests), signal);
      const body = await readBody(response);
      const replies = parseReplies(body, calls.length);
      if (replies) return replies;
      throw new NodeFault(`answered with HTTP ${response.statusCode} and no JSON-RPC reply: ${excerpt(body)}`);
    } catch (error) {
      if (signal.aborted) throw new NodeFault(`the node timed out after ${this.seconds} s`, true);
      // The path of a URL often holds an access key, so only the origin is shown.
      const cause = error instanceof NodeFault ? error.message : `cannot be reached: ${messageOf(error) || "refused"}`;
      throw new NodeFault(`the node at ${this.url.origin} ${cause}`);
    }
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
