/** The contracts that a chain has already, by the names that tests give them. */
import { readYamlFile } from "../clients/index.js";
import { InputError, inContext, isPlainObject, parseObject, readJsonFile, UsageError } from "../support/index.js";
import { type Address, parseAddress } from "../types/index.js";
import type { LiveChain } from "./live-chain.js";

export type AddressStubs = ReadonlyMap<string, Address>;

const FLAG = "--address-stubs";

function parseInline(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The parser's message would quote the text, which may hold a key.
    throw new UsageError(`${FLAG}: not valid JSON; write it as '{"name": "0x..."}', or name a file`);
  }
}

function readStubsFile(path: string): unknown {
  return /\.json$/i.test(path) ? readJsonFile(path) : readYamlFile(path);
}

/** An entry is an address, or has one under `addr`, as in EEST's files. */
function parseStubs(value: unknown): AddressStubs {
  return new Map(
    Object.entries(parseObject(value, "the stubs")).map(([name, entry]) => [
      name,
      isPlainObject(entry) ? parseAddress(entry.addr, `${name}.addr`) : parseAddress(entry, name),
    ]),
  );
}

/** @param source JSON, or the path of a JSON or YAML file. */
export async function loadStubs(source: string | undefined, chain: LiveChain): Promise<AddressStubs> {
  if (source === undefined) return new Map();
  const isInline = source.trimStart().startsWith("{");
  const value = isInline ? parseInline(source) : readStubsFile(source);
  const stubs = inContext(isInline ? FLAG : source, () => parseStubs(value));
  const accounts = await chain.accounts(stubs.values());
  // A name whose account has no code is refused only when a test asks for it, since EEST's files also name EOAs.
  return new Map([...stubs].filter(([, address]) => accounts.get(address)?.code.length));
}

export function stubAddress(stubs: AddressStubs, name: string): Address {
  const address = stubs.get(name);
  if (address) return address;
  throw new InputError(`pre.deployContract.stub: ${FLAG} gives no address for "${name}" at which the chain has code`);
}

export function stubsArgument(stubs: AddressStubs): string {
  return JSON.stringify(Object.fromEntries(stubs));
}
