import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { PatientRpcClient } from "./patient-rpc.js";
import { RpcClient } from "./rpc.js";
import { retryAfterMs } from "./rpc-faults.js";

type Request = { id: number; params: unknown[] };

async function serve(answer: (response: ServerResponse, requests: Request[], quote: string) => unknown): Promise<URL> {
  const server = createServer(async (request, response) => {
    const requests = [JSON.parse(Buffer.concat(await request.toArray()).toString())].flat();
    answer(
      response,
      requests,
      `${request.url} ${decodeURIComponent(`${request.url}`)} ${request.headers.authorization}`,
    );
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close().closeAllConnections());
  const { port } = server.address() as AddressInfo;
  return new URL(`http://me:PassWord99@127.0.0.1:${port}/v3/PathKey0123456789?key=Query%2BKey`);
}

const echo = ({ id, params }: Request) => ({ id, result: params[0] });
const numbered = (count: number) => Array.from({ length: count }, (_, n) => ({ method: "echo", params: [n] }));

test.each<[string, number, (quote: string) => unknown]>([
  ["a page", 404, (quote) => `Cannot POST ${quote}`],
  ["a page that is cut within the key", 404, (quote) => `${"-".repeat(286)}${quote}${"-".repeat(600)}`],
  ["an error", 200, (quote) => ({ id: 0, error: { code: -32000, message: quote, data: { quote } } })],
  ["an error with no id", 401, (quote) => ({ error: quote })],
  ["a rate limit", 429, (quote) => ({ id: 0, error: { code: -32005, message: quote } })],
  ["a shortened key", 403, () => "unknown key PathKey01234..., password PassWord99"],
])("the keys of a URL are not quoted from %s", async (_, status, body) => {
  const url = await serve((response, _, quote) => response.writeHead(status).end(JSON.stringify(body(quote))));
  const message = await new RpcClient(url, 60).call("echo").catch(String);
  expect(message).toContain("[hid");
  expect(message).not.toMatch(/PathKey|Query|PassWord|bWU6/);
});

test("Retry-After is read as seconds or as a date", () => {
  const date = "Wed, 21 Oct 2026 07:28:00 GMT";
  const waits = ["2", "Wed, 21 Oct 2026 07:28:03 GMT", "Wed, 21 Oct 2026 07:00:00 GMT", "soon", undefined];
  expect(waits.map((after) => retryAfterMs({ "retry-after": after, date }))).toEqual([2000, 3000, 0, 0, 0]);
});

test("no request comes before Retry-After has passed", async () => {
  const times: number[] = [];
  const url = await serve((response, requests) =>
    times.push(performance.now()) === 1
      ? response.writeHead(429, { "retry-after": "1" }).end()
      : response.end(JSON.stringify(requests.map(echo))),
  );
  const client = new PatientRpcClient(url, 60);
  expect(await Promise.all([client.call("echo", 1), client.call("echo", 2)])).toEqual([1, 2]);
  expect(Number(times[1]) - Number(times[0])).toBeGreaterThan(990);
});

test("a pause past the time limit is not waited for, and a denial is not repeated", async () => {
  const statuses = [429, 401];
  const url = await serve((response) => response.writeHead(statuses.shift() ?? 200, { "retry-after": "3600" }).end());
  const client = new PatientRpcClient(url, 60);
  await expect(client.call("echo")).rejects.toThrow(/HTTP 429.*a pause of 3600 s/);
  await expect(client.call("echo")).rejects.toThrow(/HTTP 401/);
});

const limited = { code: -32005, message: "limit exceeded" };
test.each<[string, (requests: Request[]) => unknown]>([
  ["in part", (requests) => requests.map((each, n) => (n < 3 ? echo(each) : { id: each.id, error: limited }))],
  ["for its size", (requests) => (requests.length > 4 ? { id: null, error: limited } : requests.map(echo))],
])("a batch that is turned away %s gets all its replies, in order", async (_, reply) => {
  const url = await serve((response, requests) => response.end(JSON.stringify(reply(requests))));
  expect(await new PatientRpcClient(url, 60).results(numbered(7))).toEqual([0, 1, 2, 3, 4, 5, 6]);
  await expect(new RpcClient(url, 60).send(numbered(7))).rejects.toThrow(/error -32005/);
});
