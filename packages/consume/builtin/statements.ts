/** What a fixture states twice. Each check throws an `InputError` that names the field. */
import type { Fork } from "../../forks/index.js";
import {
  type Alloc,
  blockAccessListFromJson,
  type ConfigJson,
  type DecodedBlockJson,
  evenHex,
  type Header,
  type HeaderJson,
  hashBlockAccessList,
  headerHash,
  type Receipt,
  receiptToJson,
  stateRoot,
  type Transaction,
} from "../../types/index.js";
import { checkAgreement, checkStated } from "./agreement.js";

export function checkGenesisHeader(stated: HeaderJson, genesis: Header, pre: Alloc): void {
  checkAgreement("genesisBlockHeader.hash", stated.hash?.toLowerCase(), headerHash(genesis), "its fields give");
  checkAgreement("genesisBlockHeader.stateRoot", genesis.stateRoot, stateRoot(pre), "the root of pre is");
}

/** The access list is not in a block's RLP; its header commits to it. */
export function checkAccessListHash(field: string, { blockHeader, blockAccessList }: DecodedBlockJson): void {
  if (!blockAccessList) return;
  const hash = hashBlockAccessList(blockAccessListFromJson(blockAccessList, `${field}.blockAccessList`));
  const stated = blockHeader?.blockAccessListHash?.toLowerCase();
  checkAgreement(`${field}.blockHeader.blockAccessListHash`, stated, hash, "the list beside it gives");
}

/** Some clients take their blob schedule from the fixture, and others from the fork. */
export function checkConfig(config: ConfigJson | undefined, name: string, network: Fork): void {
  checkStated("config.network", config?.network, name, "the fixture is for");
  if (!config?.blobSchedule) return;
  for (const fork of network.blobForks()) {
    const schedule = {
      target: evenHex(fork.targetBlobsPerBlock()),
      max: evenHex(fork.maxBlobsPerBlock()),
      baseFeeUpdateFraction: evenHex(fork.blobBaseFeeUpdateFraction()),
    };
    const key = fork.blockchainTestNetworkName();
    checkStated(`config.blobSchedule.${key}`, config.blobSchedule[key], schedule, "the fork has");
  }
}

/** Everything that a fixture may state of a receipt. */
export function receiptFields(receipt: Receipt, tx: Transaction) {
  const { status, postState, gasUsed } = receipt;
  return { status, postState, gasUsed: evenHex(gasUsed), ...receiptToJson(receipt, tx) };
}
