import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { jwtVerify } from "jose";
import { afterEach, expect, test } from "vitest";
import type { EngineFixture } from "../../fixtures/index.js";
import { edited, OTHER_HASH, samples, Workspace } from "../testdata/workspace.js";
import { consumeEngineAt } from "./consume-node.js";

const SECRET = "ab".repeat(32);
const { load, rejected } = samples("engine");
const withErrorCode = edited(rejected, '"validationError"', '"errorCode":"-32602","validationError"');
const invalid = (validationError: string) => ({ result: { status: "INVALID", validationError } });

let server: Server | undefined;
afterEach(() => {
  server?.closeAllConnections();
  server?.close();
});

/** Runs a fixture on a mock of geth that gives `reply` to a payload: a string as it is, and nothing if it is absent. */
async function outcomeOf(fixture: EngineFixture, reply?: object | string, jwtSecret = SECRET): Promise<string> {
  let head: object | undefined = fixture.genesisBlockHeader;
  server = createServer(async (request, response) => {
    const token = String(request.headers.authorization).slice("Bearer ".length);
    const isAllowed = await jwtVerify(token, Buffer.from(SECRET, "hex"), { maxTokenAge: 60 }).catch(() => false);
    if (!isAllowed) return void response.writeHead(401).end("signature is invalid");
    const { id, method, params } = JSON.parse(Buffer.concat(await request.toArray()).toString());
    const send = (body: object) => void response.end(JSON.stringify({ id, ...body }));
    if (method === "engine_getClientVersionV1") return send({ result: [{ code: "GE" }] });
    if (method === "eth_getBlockByNumber")
      return send({ result: params[0] === "0x0" ? fixture.genesisBlockHeader : head });
    if (method === "engine_forkchoiceUpdatedV2") return send({ result: { payloadStatus: { status: "VALID" } } });
    head = { ...params[0], hash: params[0].blockHash };
    return typeof reply === "string" ? void response.end(reply) : reply && send(reply);
  });
  await new Promise<void>((resolve) => server?.listen(0, "127.0.0.1", resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const input = new Workspace().write("a.json", { fixture });
  const options = {
    input,
    selection: { forks: [], ids: [] },
    workers: 1,
    timeout: reply ? 60 : 1,
    strictReasons: true,
    maxTraces: 0,
  };
  const report = await consumeEngineAt({ url, jwtSecret }, options);
  expect(JSON.stringify(report)).not.toContain(jwtSecret);
  return report.results.map(({ status, message }) => message ?? status).join();
}

test.each([
  [load, { result: { status: "VALID" } }, /^passed$/],
  [load, { result: { status: "SYNCING" } }, /should give VALID, but gave SYNCING/],
  [load, { result: null }, /should give VALID/],
  [
    { ...load, lastblockhash: OTHER_HASH } as EngineFixture,
    { result: { status: "VALID" } },
    /the head is 0x\w+, expected 0x1111/,
  ],
  [load, "<html>", /no JSON-RPC reply: <html>/],
  [load, undefined, /timed out after 1 s/],
  [rejected, invalid("intrinsic gas too low"), /^passed$/],
  [rejected, invalid("nonce too low"), /rejected as TransactionException.NONCE_MISMATCH_TOO_LOW/],
  [rejected, invalid("no fuel"), /unmapped message: no fuel/],
  [rejected, { result: { status: "VALID" } }, /should give INVALID/],
  [rejected, { error: { code: -32603, message: "oops" } }, /but gave error -32603: oops/],
  [withErrorCode, { error: { code: -32602 } }, /^passed$/],
  [withErrorCode, { error: { code: -38005 } }, /should give error -32602, but gave error -38005/],
  [withErrorCode, invalid("intrinsic gas too low"), /should give error -32602, but gave INVALID/],
])("status, error code and reason are checked (%#)", async (fixture, reply, outcome) => {
  expect(await outcomeOf(fixture, reply)).toMatch(outcome);
});

test("a wrong secret fails the case with the node's words", async () => {
  expect(await outcomeOf(load, {}, "cd".repeat(32))).toMatch(/HTTP 401.*signature is invalid/);
});

test("a node that dies at its start fails each case with its last words, and leaves nothing", () => {
  const geth = '#!/bin/sh\n[ "$1" = --version ] && exec echo geth version 0\necho "Fatal: no disk" >&2; exit 1\n';
  const space = new Workspace({ "a.json": { load, rejected }, geth });
  const cause = expect.stringMatching(/^failed: before it was ready, the node exited with code 1/);
  expect(space.consume("engine --input a.json --bin ./geth").outcomes()).toEqual({ load: cause, rejected: cause });
  expect(space.leftovers()).toEqual([]);
});
