/** Checks one fixture: its schema, its hash, and that what it states twice agrees. Nothing is executed. */
import type { Common } from "@ethereumjs/common";
import { checkAccessListHash, checkAgreement, checkGenesisHeader } from "../../consume/index.js";
import {
  type AllocJson,
  allocFromJson,
  type BlockchainFixture,
  type ConfigJson,
  type EngineFixture,
  type EngineXFixture,
  type Fixture,
  type FixtureFormat,
  fixtureHash,
  formatOf,
  type Hash,
  type HeaderJson,
  type Hex,
  headerFromJson,
  hexToBytes,
  InputError,
  listRoot,
  parseExceptionName,
  parseObject,
  type StateFixture,
  stateRoot,
  type TransactionFixture,
  type ValidBlockJson,
} from "../../types/index.js";
import { checkSchema } from "./schemas.js";
import { decodeBlockAgain, decoderFor, decodeTransactionAgain, rebuildPayload } from "./second-decoder.js";

/** What the second decoder has read, and how much it could not read for each fork that it does not know. */
export interface DecodingTally {
  transactions: number;
  blocks: number;
  unknownForks: Map<string, number>;
}

function decoder(fork: string, config: ConfigJson | undefined, tally: DecodingTally): Common | undefined {
  const common = decoderFor(fork, config?.chainid ?? "0x01");
  if (common === undefined) tally.unknownForks.set(fork, (tally.unknownForks.get(fork) ?? 0) + 1);
  return common;
}

/** Read from the name, so that a transition which we cannot fill is still checked. */
function activeFork(network: string, number: Hex | undefined, timestamp: Hex | undefined): string {
  const [, before = network, after = network, byTime, at = "0", thousands] =
    /^(.+)To(.+)At(Time)?(\d+)(k)?$/.exec(network) ?? [];
  return BigInt((byTime ? timestamp : number) ?? 0) >= BigInt(at) * (thousands ? 1000n : 1n) ? after : before;
}

function checkExceptions(field: string, names: string): void {
  for (const name of names.split("|")) parseExceptionName(name, field);
}

function checkRoot(field: string, root: Hash | undefined, allocField: string, alloc: AllocJson): void {
  checkAgreement(field, root, stateRoot(allocFromJson(alloc, allocField)), `the root of ${allocField} is`);
}

async function checkState({ post, transaction, config }: StateFixture, tally: DecodingTally): Promise<void> {
  for (const [fork, cases] of Object.entries(post)) {
    for (const [index, { hash, state, txbytes, indexes, expectException }] of cases.entries()) {
      const field = `post.${fork}[${index}]`;
      const chosen = {
        data: transaction.data[indexes.data],
        gasLimit: transaction.gasLimit[indexes.gas],
        value: transaction.value[indexes.value],
      };
      for (const [name, value] of Object.entries(chosen)) {
        if (value === undefined) throw new InputError(`${field}.indexes: points past the end of transaction.${name}`);
      }
      if (state) checkRoot(`${field}.hash`, hash, `${field}.state`, state);
      if (expectException) checkExceptions(`${field}.expectException`, expectException);
      const common = expectException ? undefined : decoder(fork, config, tally);
      if (common === undefined || txbytes === undefined) continue;
      const { fields } = await decodeTransactionAgain(`${field}.txbytes`, txbytes, common);
      const accessList = transaction.accessLists?.[indexes.data] ?? (fields.accessList && []);
      checkAgreement("transaction", { ...transaction, ...chosen, accessList }, fields, `${field}.txbytes holds`);
      tally.transactions++;
    }
  }
}

async function checkTransaction({ txbytes, result }: TransactionFixture, tally: DecodingTally): Promise<void> {
  for (const [fork, outcome] of Object.entries(result)) {
    if (outcome.exception) checkExceptions(`result.${fork}.exception`, outcome.exception);
    const common = outcome.exception ? undefined : decoder(fork, undefined, tally);
    if (common === undefined) continue;
    const { hash, fields } = await decodeTransactionAgain("txbytes", txbytes, common);
    checkAgreement(`result.${fork}`, outcome, { hash, sender: fields.sender }, "txbytes gives");
    tally.transactions++;
  }
}

/** The state roots of a chain's valid blocks by block hash, from which links and the head are checked. */
class ValidBlocks {
  private readonly roots = new Map<Hash | undefined, Hash | undefined>();

  constructor(genesis: HeaderJson) {
    this.roots.set(genesis.hash, genesis.stateRoot);
  }

  add(field: string, parent: Hash | undefined, hash: Hash, root: Hash | undefined): void {
    if (!this.roots.has(parent)) throw new InputError(`${field}.parentHash: ${parent} is no earlier valid block`);
    this.roots.set(hash, root);
  }

  checkHead(fixture: Pick<EngineFixture, "lastblockhash" | "postState" | "postStateHash">): void {
    const { lastblockhash, postState, postStateHash } = fixture;
    if (!this.roots.has(lastblockhash)) throw new InputError(`lastblockhash: ${lastblockhash} is no valid block`);
    const root = this.roots.get(lastblockhash);
    if (postState) checkRoot("the last block's stateRoot", root, "postState", postState);
    if (postStateHash) checkAgreement("postStateHash", postStateHash, root, "the last block's root is");
  }
}

function checkGenesis({ genesisBlockHeader: header, pre }: BlockchainFixture | EngineFixture): ValidBlocks {
  checkGenesisHeader(header, headerFromJson(header, "genesisBlockHeader"), allocFromJson(pre, "pre"));
  return new ValidBlocks(header);
}

/** Receipts and the access list are not in a block's RLP; its header commits to them. */
function checkAttachments(field: string, block: ValidBlockJson): void {
  const { blockHeader, receipts } = block;
  const derived = receipts ? { receiptTrie: listRoot(receipts.map(({ rlp }) => hexToBytes(rlp))) } : {};
  checkAgreement(`${field}.blockHeader`, blockHeader, derived, "the list beside it gives");
  checkAccessListHash(field, block);
}

async function checkBlockchain(fixture: BlockchainFixture, tally: DecodingTally): Promise<void> {
  const { network, config, genesisBlockHeader, genesisRLP } = fixture;
  const decode = async (field: string, rlp: Hex, { number, timestamp }: HeaderJson) => {
    const common = decoder(activeFork(network, number, timestamp), config, tally);
    if (common === undefined) return undefined;
    const block = await decodeBlockAgain(field, rlp, common);
    tally.blocks++;
    tally.transactions += block.transactions.length;
    return block;
  };
  const chain = checkGenesis(fixture);
  const genesis = await decode("genesisRLP", genesisRLP, genesisBlockHeader);
  if (genesis) checkAgreement("genesisBlockHeader", genesisBlockHeader, genesis.blockHeader, "genesisRLP holds");
  for (const [index, block] of fixture.blocks.entries()) {
    const field = `blocks[${index}]`;
    if ("expectException" in block) {
      checkExceptions(`${field}.expectException`, block.expectException);
      continue;
    }
    const header = block.blockHeader;
    const decoded = await decode(`${field}.rlp`, block.rlp, header);
    if (decoded) checkAgreement(field, block, decoded, "the RLP holds");
    checkAttachments(field, block);
    chain.add(`${field}.blockHeader`, header.parentHash, header.hash, header.stateRoot);
  }
  chain.checkHead(fixture);
}

async function checkEngine(
  fixture: EngineFixture | EngineXFixture,
  chain: ValidBlocks,
  tally: DecodingTally,
): Promise<void> {
  const { network, config, engineNewPayloads } = fixture;
  for (const [index, { params, validationError, errorCode }] of engineNewPayloads.entries()) {
    const field = `engineNewPayloads[${index}]`;
    if (validationError) checkExceptions(`${field}.validationError`, validationError);
    if (validationError || errorCode) continue;
    const [payload] = params;
    const common = decoder(activeFork(network, payload.blockNumber, payload.timestamp), config, tally);
    if (common) {
      await rebuildPayload(`${field}.params`, params, common);
      tally.blocks++;
      tally.transactions += payload.transactions.length;
    }
    chain.add(`${field}.params[0]`, payload.parentHash, payload.blockHash, payload.stateRoot);
  }
  chain.checkHead(fixture);
}

/** Throws an `InputError` at the first fault. */
export async function checkFixture(
  value: unknown,
  tally: DecodingTally,
  genesisOfGroup: (fixture: EngineXFixture) => HeaderJson,
): Promise<FixtureFormat> {
  const format = formatOf(parseObject(value, "the fixture"));
  if (format === undefined) throw new InputError("not a fixture of any known format");
  checkSchema(format, value);
  const fixture = value as Fixture;
  checkAgreement("_info.fixture-format", fixture._info?.["fixture-format"] ?? format, format, "its shape is that of");
  if ("post" in fixture) await checkState(fixture, tally);
  else if ("blocks" in fixture) await checkBlockchain(fixture, tally);
  else if ("result" in fixture) await checkTransaction(fixture, tally);
  else
    await checkEngine(
      fixture,
      "preHash" in fixture ? new ValidBlocks(genesisOfGroup(fixture)) : checkGenesis(fixture),
      tally,
    );
  // Last, because any damage changes the hash, and the other checks can say where it is.
  checkAgreement("_info.hash", fixture._info?.hash, fixtureHash(fixture), "the content's hash is");
  return format;
}
