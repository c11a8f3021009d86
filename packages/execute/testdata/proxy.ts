import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

export interface Call {
  id: number;
  method: string;
  params: unknown[];
}

export interface Answer {
  status?: number;
  headers?: Record<string, string>;
  body: unknown;
}

/** `forward` asks the node. No answer at all drops the connection. */
export type Policy = (calls: Call[], forward: () => Promise<Answer>) => Promise<Answer | undefined> | Answer;

export function errorAnswer(calls: readonly Call[], code: number, message: string): Answer {
  const replies = calls.map(({ id }) => ({ jsonrpc: "2.0", id, error: { code, message } }));
  return { body: replies.length === 1 ? replies[0] : replies };
}

/** Stands on loopback in front of a node, as a provider's gateway does. */
export async function startProxy(node: string, policy: Policy) {
  const calls: Call[] = [];
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    const received: Call[] = [JSON.parse(body)].flat();
    calls.push(...received);
    const answer = await policy(received, async () => {
      const reply = await fetch(node, { method: "POST", headers: { "content-type": "application/json" }, body });
      return { body: await reply.json() };
    });
    if (!answer) return void response.destroy();
    const text = typeof answer.body === "string" ? answer.body : JSON.stringify(answer.body);
    response.writeHead(answer.status ?? 200, answer.headers).end(text);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const stop = () => server.close().closeAllConnections();
  return { endpoint: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, calls, stop };
}
