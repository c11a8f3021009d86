/** Which part of a test's spec a failure speaks of. */
import { isPlainObject } from "../../support/index.js";

/** A key, or a position in a list. An account goes by its position, since the source has no address in it. */
export type SpecPath = (string | number)[];

const PREAMBLE = /^(as a blockchain test: |in the pre-allocation group \w+: )+/;
const FIELD = /^([a-z]\w*(?:\.\w+|\[\w+\])*)(?:: |$)/i;

function partOf(spec: unknown, path: SpecPath): unknown {
  return path.reduce((part, key) => (part as Record<string, unknown> | undefined)?.[key], spec);
}

function accountPath(spec: unknown, state: SpecPath, address: string): SpecPath {
  const accounts = partOf(spec, state);
  const position = isPlainObject(accounts)
    ? Object.keys(accounts).findIndex((key) => key.toLowerCase() === address)
    : -1;
  return position < 0 ? state : [...state, position];
}

function fieldPath(spec: unknown, field: string): SpecPath {
  let path: SpecPath = [];
  for (const part of field.match(/\w+/g) ?? []) {
    path = /^0x[\da-f]{40}$/.test(part)
      ? accountPath(spec, path, part)
      : [...path, /^\d+$/.test(part) ? Number(part) : part];
  }
  return path;
}

/** @param at The part that the message has named so far: the spec, a block or a transaction. */
function expectationPath(spec: unknown, at: SpecPath, fault: string): SpecPath {
  const [, address, part = "", slot] =
    /^account (0x\w+).*?: (nonce|balance|code|storage)?(?: slot (\w+))?/.exec(fault) ?? [];
  if (address !== undefined) {
    const account = accountPath(spec, [...at, at.length > 0 ? "expectedPostState" : "post"], address);
    return [...account, part, ...(slot === undefined ? [] : [slot])];
  }
  const [, kind, key = ""] = /^(receipt|header|unknown key) "?(?:number of )?(\w+)/.exec(fault) ?? [];
  if (kind === "receipt") return [...at, "expectedReceipt", key];
  if (kind === "header") return [...at, at.length > 0 ? "headerVerify" : "blockchainTestHeaderVerify", key];
  if (kind === "unknown key") return [...at, key];
  if (fault.startsWith("block access list")) return [...at, "expectedBlockAccessList"];
  if (!/^expected .*, but it is/.test(fault)) return at;
  return [...at, at.includes("tx") || at.includes("txs") ? "error" : at.length > 0 ? "exception" : "blockException"];
}

/** Reads the first line of a message, which starts with the fields that lead to the fault. */
export function specPathOf(message: string, spec: unknown): SpecPath {
  let rest = (message.split("\n")[0] ?? "").replace(PREAMBLE, "").replace(/^the spec: /, "");
  const isLone = isPlainObject(spec) && "tx" in spec;
  // The block of a state test is derived, and is not in the source.
  if (isLone) rest = rest.replace(/^blocks\[\d+\]: /, "").replace(/^txs\[0\]/, "tx");
  const path: SpecPath = [];
  for (let field = FIELD.exec(rest); field?.[1]; field = FIELD.exec(rest)) {
    path.push(...fieldPath(spec, field[1] === "output" ? "expectedOutput" : field[1]));
    rest = rest.slice(field[0].length);
  }
  return expectationPath(spec, path, rest);
}
