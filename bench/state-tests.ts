/**
 * Runs of single transactions. In a block, geth's prefetcher would execute the later transactions a second time, and
 * its block runner needs longer to start than many benchmarks take. Its state test runner has neither cost.
 */
import { stateCaseInput } from "../packages/consume/index.js";
import {
  allocToJson,
  type BlockchainFixture,
  envToJson,
  type StateFixture,
  transactionToJson,
} from "../packages/fixtures/index.js";
import { blockFieldsOf, getFork } from "../packages/forks/index.js";
import { InputError } from "../packages/support/index.js";
import {
  type Alloc,
  addressOfKey,
  allocFromJson,
  bytesToHex,
  decodeBlock,
  EMPTY_ACCOUNT,
  EMPTY_BYTES,
  encodeTransaction,
  hexToBytes,
  signTransaction,
  type Transaction,
  wordToHash,
  ZERO_ADDRESS,
  ZERO_HASH,
} from "../packages/types/index.js";
import { builtinTool } from "../packages/vm/index.js";

/** A block of smaller transactions measures more than the EVM, and so stays a block. */
const LEAST_GAS_PER_TRANSACTION = 1_000_000n;

const KEY = wordToHash(1n);

type Setting = Pick<StateFixture, "env" | "config">;

/** The roots are our VM's, which the other clients have to match. */
function stateTest(network: string, setting: Setting, alloc: Alloc, tx: Transaction) {
  const { gasLimit, value, data, accessList, ...fields } = transactionToJson(tx, tx.chainId ?? 1n);
  const { nonce, gasPrice, maxFeePerGas, maxPriorityFeePerGas, to, sender } = fields;
  const { maxFeePerBlobGas, blobVersionedHashes, authorizationList } = fields;
  const post = {
    hash: ZERO_HASH,
    logs: ZERO_HASH,
    txbytes: bytesToHex(encodeTransaction(tx)),
    indexes: { data: 0, gas: 0, value: 0 },
  };
  const fixture: StateFixture = {
    ...setting,
    pre: allocToJson(alloc),
    transaction: {
      ...{ nonce, gasPrice, maxFeePerGas, maxPriorityFeePerGas, to, sender },
      ...{ maxFeePerBlobGas, blobVersionedHashes, authorizationList },
      ...{ gasLimit: [gasLimit], value: [value], data: [data], accessLists: accessList && [accessList] },
      // revme insists on a key, though it takes the sender as given. No client compares the two.
      secretKey: KEY,
    },
    post: { [network]: [post] },
  };
  const result = builtinTool.transition(stateCaseInput(fixture, network, 0));
  for (const { rejection } of result.rejected) throw new InputError(`a transaction is invalid: ${rejection.message}`);
  Object.assign(post, { hash: result.stateRoot, logs: result.logsHash });
  return { fixture, alloc: result.alloc };
}

/** A transfer of nothing, from an account that is added to the state. */
function transferTest(network: string, setting: Setting, alloc: Alloc): StateFixture {
  const gasPrice = BigInt(setting.env.currentBaseFee ?? 1);
  const fields = { nonce: 0n, gasPrice, gasLimit: 100_000n, to: ZERO_ADDRESS, value: 0n, data: EMPTY_BYTES };
  const funded = new Map(alloc).set(addressOfKey(KEY), { ...EMPTY_ACCOUNT, balance: fields.gasLimit * gasPrice });
  return stateTest(network, setting, funded, signTransaction({ type: 0, ...fields }, KEY)).fixture;
}

/**
 * If the chain is one valid block of long transactions: a state test for each, and for each a baseline, which has the
 * same state and runs no code.
 */
export function asStateTests({ blocks, network, pre, config }: BlockchainFixture) {
  const [block] = blocks;
  if (blocks.length !== 1 || !block || !("blockHeader" in block)) return undefined;
  const { rules } = getFork(network).transitionsTo();
  const { header, transactions } = decodeBlock(hexToBytes(block.rlp), () => rules);
  if (transactions.length === 0 || header.gasUsed < LEAST_GAS_PER_TRANSACTION * BigInt(transactions.length)) return;
  const env = envToJson(header, blockFieldsOf(rules).stateInputs);
  let alloc = allocFromJson(pre, "pre");
  const [fixtures, baseline]: [StateFixture[], StateFixture[]] = [[], []];
  for (const tx of transactions) {
    const test = stateTest(network, { env, config }, alloc, tx);
    fixtures.push(test.fixture);
    baseline.push(transferTest(network, { env, config }, alloc));
    alloc = test.alloc;
  }
  return { fixtures, baseline };
}

/** A client runs this first, so that its start-up does not count as part of the first case. */
export function openingTest(): StateFixture {
  const env = envToJson({ coinbase: ZERO_ADDRESS, number: 1n, timestamp: 1n, gasLimit: 100_000n, difficulty: 1n });
  return transferTest("Berlin", { env }, new Map());
}
