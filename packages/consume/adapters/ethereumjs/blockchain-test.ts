import type { Block } from "@ethereumjs/block";
import type { BlockchainFixture } from "../../../fixtures/index.js";
import { InputError, messageOf } from "../../../support/index.js";
import { bytesToHex } from "../../../types/index.js";
import { type Library, mismatch, type Result } from "./library.js";

/** Imports every block: decoded from its RLP, validated against its parent, and executed on its parent's state. */
export async function runBlockchainTest(library: Library, fixture: BlockchainFixture): Promise<Result> {
  const common = library.commonOf(fixture.network, fixture.config);
  const decode = (rlp: string) => library.block.createBlockFromRLP(library.bytes(rlp), { common, setHardfork: true });
  const genesis = decode(fixture.genesisRLP);
  const accepted = new Map([[bytesToHex(genesis.hash()), genesis]]);
  const parentOf = ({ header }: Block) => {
    const parent = accepted.get(bytesToHex(header.parentHash));
    if (!parent) throw new InputError("unknown parent");
    return parent;
  };
  let current = genesis;
  // The block may be on a side chain, so its ancestors are found by hash.
  const ancestorHash = (number: bigint) => {
    let block = current;
    while (block.header.number > number) block = parentOf(block);
    return block.hash();
  };
  const vm = await library.vmWith(common.copy(), fixture.pre, ancestorHash);
  const genesisFault =
    mismatch("genesis hash", bytesToHex(genesis.hash()), fixture.genesisBlockHeader.hash) ??
    mismatch("genesis state root", await library.rootOf(vm), bytesToHex(genesis.header.stateRoot));
  if (genesisFault) throw new InputError(genesisFault);

  const { createBlockchain, EthashConsensus } = library.blockchain;
  // Fixtures have no seals. The engine is there for its rule of difficulty.
  const consensusDict = { ethash: new EthashConsensus({}) };
  const chain = await createBlockchain({ common, genesisBlock: genesis, consensusDict, validateBlocks: false });
  const rejections: Result["rejections"] = [];
  for (const [index, { rlp }] of fixture.blocks.entries()) {
    try {
      current = decode(rlp);
      await chain.validateBlock(current);
      const root = parentOf(current).header.stateRoot;
      await library.vm.runBlock(vm, {
        block: current,
        root,
        setHardfork: true,
        skipHeaderValidation: true,
        validateBlockSize: true,
      });
      await chain.putBlock(current);
      accepted.set(bytesToHex(current.hash()), current);
    } catch (error) {
      rejections.push({ index, error: messageOf(error) });
    }
  }

  const head = await chain.getCanonicalHeadBlock();
  const stateRoot = bytesToHex(head.header.stateRoot);
  const isAsExpected = fixture.blocks.every(
    (block, index) => "blockHeader" in block !== rejections.some((rejection) => rejection.index === index),
  );
  // `consume` says which block went wrong, and that is more use than a wrong head.
  if (!isAsExpected) return { stateRoot, rejections };
  const postRoot = fixture.postState
    ? await library.rootOf(await library.vmWith(common, fixture.postState, ancestorHash))
    : stateRoot;
  const error =
    mismatch("head", bytesToHex(head.hash()), fixture.lastblockhash) ??
    mismatch("post state root", stateRoot, postRoot);
  return { error, stateRoot, rejections };
}
