import type { StateFixture } from "../../../fixtures/index.js";
import { InputError, messageOf } from "../../../support/index.js";
import { encodeRlp, keccakHash, type RlpInput } from "../../../types/index.js";
import { type Library, mismatch, type Result } from "./library.js";

const optional = (value: string | undefined) => (value === undefined ? undefined : BigInt(value));

/** Runs the fixture's only case. Comparing the root and the rejection is left to `consume`. */
export async function runStateTest(library: Library, { env, pre, post, config }: StateFixture): Promise<Result> {
  const [network = "", [expected] = []] = Object.entries(post)[0] ?? [];
  if (!expected?.txbytes) throw new InputError("the fixture has no txbytes");
  const [number, timestamp] = [BigInt(env.currentNumber), BigInt(env.currentTimestamp)];
  const common = library.commonOf(network, config, number, timestamp);
  const vm = await library.vmWith(common, pre, (block) => library.bytes(keccakHash(Buffer.from(String(block)))));
  const since = <Value>(eip: number, value: Value) => (common.isActivatedEIP(eip) ? value : undefined);
  const isMerged = common.gteHardfork("paris");
  const header = {
    ...{ number, timestamp, coinbase: env.currentCoinbase, gasLimit: BigInt(env.currentGasLimit) },
    difficulty: isMerged ? 0n : optional(env.currentDifficulty),
    mixHash: isMerged ? env.currentRandom : undefined,
    baseFeePerGas: since(1559, optional(env.currentBaseFee)),
    excessBlobGas: since(4844, optional(env.currentExcessBlobGas)),
    slotNumber: since(7843, optional(env.slotNumber as string | undefined)),
  };
  const block = library.block.createBlock({ header }, { common, skipConsensusFormatValidation: true });
  let logs: RlpInput;
  try {
    const tx = library.tx.createTxFromRLP(library.bytes(expected.txbytes), { common });
    logs = (await library.vm.runTx(vm, { tx, block })).receipt.logs;
  } catch (error) {
    return { stateRoot: await library.rootOf(vm), rejections: [{ index: 0, error: messageOf(error) }] };
  }
  const error = mismatch("logs hash", keccakHash(encodeRlp(logs)), expected.logs);
  return { error, stateRoot: await library.rootOf(vm), rejections: [] };
}
