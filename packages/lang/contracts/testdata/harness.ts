/**
 * Compiles sources that are held in memory, and runs them on the built-in VM. Only tests load this file, so it may reach
 * up into `fill`, and call a contract with the encoder and the sandbox that users' tests get.
 */
import { getFork } from "../../../forks/index.js";
import { type Account, type Address, createAddress, EMPTY_ACCOUNT, type Hex, hexToBytes } from "../../../types/index.js";
import { describeRevert } from "../../../fill/explain/revert-data.js";
import { Eoa } from "../../../fill/spec/eoa.js";
import { decodeValues, showValues } from "../../../fill/contracts/abi-values.js";
import { CompiledSource, type DeployedSource } from "../../../fill/contracts/contract-handle.js";
import { explainRevertsOf } from "../../../fill/contracts/reverts.js";
import { type Ending, runAlone } from "../../../fill/contracts/sandbox.js";
import type { ContractValue } from "../../../fill/contracts/values.js";
import type { Compilation, CompiledContract, CompileOptions } from "../compiled-contract.js";
import { compileContracts } from "../compile-contracts.js";

export const ALICE = new Eoa(`0x${"a1".repeat(32)}`);
export const BOB = new Eoa(`0x${"b0".repeat(32)}`);

/** The first file is the root. */
export function compileFiles(files: Record<string, string>, options: Partial<CompileOptions> = {}): Promise<Compilation> {
  const [root = ""] = Object.keys(files);
  return compileContracts(root, { fork: getFork("Osaka"), readFile: (path) => files[path], ...options });
}

export class World {
  alloc: ReadonlyMap<Address, Account> = new Map([ALICE, BOB].map(({ address }) => [address, { ...EMPTY_ACCOUNT, balance: 10n ** 24n }]));

  constructor(private readonly fork = getFork("Osaka")) {}

  send(to: Address | null, data: Hex, { from = ALICE, value = 0n } = {}): Ending {
    const nonce = this.alloc.get(from.address)?.nonce ?? 0n;
    const ending = runAlone(this.fork, this.alloc, { key: from.key, nonce, to, data: hexToBytes(data), value });
    this.alloc = ending.alloc;
    return ending;
  }

  create(initCode: Hex): Address {
    const address = createAddress(ALICE.address, this.alloc.get(ALICE.address)?.nonce ?? 0n);
    const { halt } = this.send(null, initCode);
    if (halt) throw new Error(`the constructor failed: ${halt}`);
    return address;
  }

  deploy(compiled: CompiledContract, ...args: ContractValue[]): Instance {
    explainRevertsOf(compiled);
    const source = new CompiledSource(compiled);
    return new Instance(this, compiled, source.at(this.create(source.initCode(...args))));
  }
}

export class Instance {
  constructor(
    readonly world: World,
    readonly compiled: CompiledContract,
    readonly handle: DeployedSource,
  ) {}

  /** The results as text, such as `(1, true)` or `7`, or `!` and the meaning of the revert. */
  call(name: string, args: ContractValue[] = [], options: { from?: Eoa; value?: bigint } = {}): string {
    const { address } = this.handle;
    const { halt, output } = this.world.send(address, this.handle.calldata(name, ...args), options);
    if (halt) return `! ${halt === "execution reverted" ? describeRevert(output, { address, code: this.compiled.runtimeCode }) : halt}`;
    const outputs = this.compiled.functions.find((own) => own.name === name)?.outputs ?? [];
    const values = decodeValues(outputs, output);
    if (!values) throw new Error(`${name} returned data that is not a canonical encoding`);
    return outputs.length === 1 ? showValues(outputs, values).slice(1, -1) : showValues(outputs, values);
  }

  get storage(): ReadonlyMap<bigint, bigint> {
    return this.world.alloc.get(this.handle.address)?.storage ?? new Map();
  }
}

/** Deploys the last contract of the files. */
export async function deployFiles(files: Record<string, string>, options: Partial<CompileOptions> = {}, world = new World(options.fork)): Promise<Instance> {
  return world.deploy((await compileFiles(files, options)).contracts.at(-1) as CompiledContract);
}

/** A Fe contract whose one function, `run`, has this signature and body. It has a `store` if `items` declares `Store`. */
export function feFunction(params: string, returns: string, body: string, items = ""): string {
  const names = [...params.matchAll(/(\w+):/g)].map(([, name]) => name).join(", ");
  const hasStore = items.includes("struct Store");
  return `${items}
msg M {
  #[selector = 1]
  Run { ${params} } -> ${returns}
}
contract C uses (ctx: Ctx, log: mut Log) {
  ${hasStore ? "mut store: Store" : ""}
  recv M {
    Run { ${names} } -> ${returns} uses (ctx, mut log${hasStore ? ", mut store" : ""}) {
${body}
    }
  }
}`;
}
