/** Runs one case on a live chain, from setting its accounts up to taking the funds back. */
import { NodeFault, TransientFault } from "../consume/index.js";
import type { AddressSource } from "../fill/spec/resolved.js";
import { SkippedCase, type TestCase } from "../fill/test-case.js";
import { InputError, messageOf } from "../support/index.js";
import { createAddress, EMPTY_BYTES, feeCap, type Hash, isEmptyAccount } from "../types/index.js";
import { builtinTool } from "../vm/index.js";
import { fitToChain, frugalPre } from "./adapt.js";
import { blocksOf, checkEligible, type LiveSpec, skipIf } from "./eligibility.js";
import type { StopFlag } from "./interruption.js";
import type { Ledger } from "./ledger.js";
import { type ChainHead, type LiveChain, Refusal, safePrice } from "./live-chain.js";
import { play, type Stage } from "./play.js";
import { type Rehearsal, rehearse } from "./rehearsal.js";
import { type Seed, submitPatiently } from "./seed.js";
import { setUpErrands } from "./set-up.js";
import { type AddressStubs, stubAddress } from "./stubs.js";

/** EIP-7825's cap, which keeps default gas limits affordable on earlier forks too. */
const MAX_DEFAULT_GAS = 2n ** 24n;

interface Network {
  chain: LiveChain;
  seed: Seed;
  chainId: bigint;
  /** The most wei that one case may leave on the chain. */
  maxSpend: bigint;
  stubs: AddressStubs;
  stop: StopFlag;
  ledger: Ledger;
}

function skipIfStopped({ stop }: Network): void {
  skipIf(stop.isRaised, "was cut short");
}

function* untilStopped<T>(items: Iterable<T>, network: Network): Iterable<T> {
  for (const item of items) {
    skipIfStopped(network);
    yield item;
  }
}

function liveAddresses({ seed, stubs }: Network, nonce: bigint): AddressSource {
  let [contracts, keys] = [0n, 0];
  return {
    contractAddress: () => createAddress(seed.address, nonce + contracts++),
    eoaKey: () => seed.testKey(nonce, keys++),
    stubAddress: (name) => stubAddress(stubs, name),
  };
}

async function fills(testCase: TestCase): Promise<boolean> {
  try {
    await testCase.fill({ tool: builtinTool, formats: testCase.formats.slice(0, 1) });
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The cheapest way in which the test passes. A test that `fill` fails too is wrong, not ineligible, and is sent. */
async function plan(testCase: TestCase, spec: LiveSpec, chain: LiveChain, head: ChainHead): Promise<Rehearsal> {
  const frugal = await rehearse(spec, frugalPre(spec), chain, head);
  if (frugal.mismatches.length === 0) return frugal;
  const full = await rehearse(spec, spec.pre, chain, head);
  if (full.mismatches.length === 0) return full;
  skipIf(await fills(testCase), "depends on a forged block environment, fee, chain id or empty state");
  return frugal;
}

class LiveStage implements Stage {
  /** What it takes to displace an invalid transaction that the node has kept in its pool. */
  replacementPrice = 0n;

  constructor(
    private readonly network: Network,
    private readonly rehearsal: Rehearsal,
  ) {}

  send: Stage["send"] = async (tx, isValid) => {
    const { chain, seed } = this.network;
    skipIfStopped(this.network);
    let hash: Hash;
    try {
      hash = await (isValid ? submitPatiently(chain, tx) : chain.submit(tx));
    } catch (error) {
      if (error instanceof Refusal) return error.message;
      throw error;
    }
    if (isValid) return chain.receipt(hash);
    this.replacementPrice = 2n * feeCap(tx);
    // Some nodes check a transaction only when they build a block, so one is waited for.
    const filler = { to: seed.address, value: 0n, data: EMPTY_BYTES };
    await seed.run([filler], await seed.nonce(), safePrice(await chain.head()));
    return (await chain.receiptIfIncluded(hash)) ?? "the node left it out";
  };

  output: Stage["output"] = (tx) => this.network.chain.outputOf(tx);

  state: Stage["state"] = async (expected) => {
    const accounts = await this.network.chain.accounts(expected.keys(), (address) => {
      const listed = expected.get(address)?.storage?.keys();
      return listed ? [...new Set([...listed, ...(this.rehearsal.slots.get(address) ?? [])])] : [];
    });
    return new Map([...accounts].filter(([, account]) => !isEmptyAccount(account)));
  };
}

/** Throws an `InputError` if the case fails, and `SkippedCase` if no live chain can run it. */
export async function executeCase(testCase: TestCase, network: Network): Promise<void> {
  const { chain, seed, chainId, maxSpend } = network;
  skipIfStopped(network);
  skipIf(testCase.fork.isTransition(), "needs a fork transition");
  const [head, nonce, funds] = await Promise.all([chain.head(), seed.nonce(), seed.balance()]);
  const maxGas = head.gasLimit < MAX_DEFAULT_GAS ? head.gasLimit : MAX_DEFAULT_GAS;
  const resolved = await testCase.resolve({ chainId, addresses: liveAddresses(network, nonce) });
  checkEligible(resolved);
  const spec = fitToChain(resolved, head, maxGas);
  skipIf(
    blocksOf(spec)
      .flat()
      .some(({ signed }) => signed.gasLimit > head.gasLimit),
    "needs more gas than a block of this chain has",
  );
  const rehearsal = await plan(testCase, spec, chain, head);
  const errands = setUpErrands(spec, rehearsal.pre, maxGas);
  skipIf(rehearsal.loss > maxSpend, "would cost more than --max-spend");
  skipIf(rehearsal.funds >= funds, "needs more ether than the seed account has");

  const stage = new LiveStage(network, rehearsal);
  const faults: string[] = [];
  const errors: unknown[] = [];
  const attempt = async (context: string, action: () => Promise<unknown>) => {
    try {
      await action();
      return true;
    } catch (error) {
      errors.push(error);
      if (!(error instanceof SkippedCase)) faults.push(`${context}: ${messageOf(error)}`);
      return false;
    }
  };
  network.ledger.open(nonce);
  const isSetUp = await attempt("setting the accounts up", () =>
    seed.run(untilStopped(errands, network), nonce, safePrice(head)),
  );
  if (isSetUp) await attempt("running the test", async () => faults.push(...(await play(spec, stage))));
  // Money that is still on its way would arrive after the sweep.
  if (!isSetUp) await attempt("waiting for the seed's transactions", () => seed.settle());
  await attempt("returning the funds", () => seed.sweep(spec.keys.values(), seed.address, stage.replacementPrice));
  if (errors.every((error) => error instanceof SkippedCase)) network.ledger.close();
  throwIfAny(errors, faults);
}

/** Joins the faults in one error, of the kind that says the most about whose fault it is. */
function throwIfAny(errors: readonly unknown[], faults: readonly string[]): void {
  const unexpected = errors.find((error) => !(error instanceof InputError || error instanceof SkippedCase));
  if (unexpected) throw unexpected;
  const Fault = [TransientFault, NodeFault].find((kind) => errors.some((error) => error instanceof kind)) ?? InputError;
  if (faults.length > 0) throw new Fault(faults.join("\n"));
  if (errors.length > 0) throw errors[0];
}
