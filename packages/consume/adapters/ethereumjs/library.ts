/** Loads EthereumJS from the folder that it was installed in, and sets up its objects from a fixture's fields. */
import { createRequire } from "node:module";
import { join } from "node:path";
import type { Block } from "@ethereumjs/block";
import type { Common } from "@ethereumjs/common";
import type { KZG } from "@ethereumjs/util";
import type { VM } from "@ethereumjs/vm";
import { type AllocJson, chainIdOf } from "../../../fixtures/index.js";
import { lazy } from "../../../support/index.js";
import type { Hex } from "../../../types/index.js";
import { hardforksOf } from "./hardforks.js";

/** What we use of `@ethereumjs/blockchain`, which evmfill itself does not depend on. */
interface BlockchainModule {
  EthashConsensus: new (sealVerifier: object) => object;
  createBlockchain(options: object): Promise<{
    validateBlock(block: Block): Promise<void>;
    putBlock(block: Block): Promise<void>;
    getCanonicalHeadBlock(): Promise<Block>;
  }>;
}

/** What one fixture came to. The runner prints it as the shared interface has it. */
export interface Result {
  error?: string;
  stateRoot: Hex;
  rejections: { index: number; error: string }[];
}

export type Tracing = (vm: VM) => void;

export class Library {
  readonly block: typeof import("@ethereumjs/block");
  readonly blockchain: BlockchainModule;
  readonly tx: typeof import("@ethereumjs/tx");
  readonly util: typeof import("@ethereumjs/util");
  readonly vm: typeof import("@ethereumjs/vm");
  private readonly common: typeof import("@ethereumjs/common");
  private readonly state: typeof import("@ethereumjs/statemanager");
  private readonly kzg: Pick<KZG, "verifyProof">;

  constructor(
    folder: string,
    private readonly tracing?: Tracing,
  ) {
    const load = createRequire(join(folder, "package.json"));
    this.block = load("@ethereumjs/block");
    this.blockchain = load("@ethereumjs/blockchain");
    this.common = load("@ethereumjs/common");
    this.state = load("@ethereumjs/statemanager");
    this.tx = load("@ethereumjs/tx");
    this.util = load("@ethereumjs/util");
    this.vm = load("@ethereumjs/vm");
    const setup = lazy((): { verifyKzgProof(...inputs: Uint8Array[]): boolean } => {
      return load("@crate-crypto/node-eth-kzg").DasContextJs.create({ usePrecomp: false });
    });
    // Fixtures hold no blobs, so only the precompile needs the library.
    this.kzg = { verifyProof: (...inputs) => setup().verifyKzgProof(...inputs.map((hex) => this.bytes(hex))) };
  }

  bytes(hex: string): Uint8Array {
    return this.util.hexToBytes(hex as Hex);
  }

  /** The network's rules, set to those of the given block. */
  commonOf(network: string, config: Parameters<typeof chainIdOf>[0], blockNumber = 0n, timestamp = 0n): Common {
    const hardforks = hardforksOf(network) ?? [];
    const chain = { chainId: String(chainIdOf(config)), hardforks, defaultHardfork: "chainstart" };
    const common = this.common.createCustomCommon(chain, this.common.Mainnet, {
      customCrypto: { kzg: this.kzg as KZG },
    });
    common.setHardforkBy({ blockNumber, timestamp });
    return common;
  }

  /** @param hashOf Answers BLOCKHASH. */
  async vmWith(common: Common, alloc: AllocJson, hashOf: (number: bigint) => Uint8Array): Promise<VM> {
    const blockchain = {
      getBlock: async (number: number) => ({ hash: () => hashOf(BigInt(number)) }),
      putBlock: async () => {},
      shallowCopy: () => blockchain,
    };
    const state = new this.state.MerkleStateManager({ common, caches: new this.state.Caches() });
    const vm = await this.vm.createVM({ common, blockchain, stateManager: state });
    const word = (hex: string) => this.util.setLengthLeft(this.util.bigIntToBytes(BigInt(hex)), 32);
    await state.checkpoint();
    for (const [hex, { nonce = 0, balance = 0, code = "0x", storage = {} }] of Object.entries(alloc)) {
      const address = this.util.createAddressFromString(hex);
      await state.putAccount(address, this.util.createAccount({ nonce: BigInt(nonce), balance: BigInt(balance) }));
      if (code !== "0x") await state.putCode(address, this.bytes(code));
      for (const [slot, value] of Object.entries(storage)) await state.putStorage(address, word(slot), word(value));
    }
    await state.commit();
    this.tracing?.(vm);
    return vm;
  }

  async rootOf(vm: VM): Promise<Hex> {
    return this.util.bytesToHex(await vm.stateManager.getStateRoot());
  }
}

export function mismatch(what: string, actual: string, expected: string): string | undefined {
  return actual === expected ? undefined : `${what} mismatch: got ${actual}, want ${expected}`;
}
