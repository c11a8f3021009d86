/** `stateTest` and its kin: where a chain of markers begins, and the `define` that ends it. */
import type { Fork } from "../../forks/index.js";
import { badValue, inContext } from "../../support/index.js";
import type { BenchmarkTestSpec } from "../benchmark/benchmark-spec.js";
import type { WithKnownKeys } from "../spec/known-keys.js";
import type { Pre } from "../spec/pre.js";
import type { BlockchainTestSpec, StateTestSpec, TransactionTestSpec } from "../spec/specs.js";
import { checkSpec } from "../spec/values.js";
import type { Widened } from "../spec/widened.js";
import {
  closeChain,
  type OpenChain,
  openChain,
  registerTest,
  type SourceLocation,
  type TestDefinition,
} from "../test-case.js";
import { defineTest } from "./definition.js";
import { type ChainKind, MarkerChain, type Markers, NO_MARKERS } from "./markers.js";
import { callerOf } from "./source-location.js";

interface Specs {
  state: StateTestSpec;
  blockchain: BlockchainTestSpec;
  benchmark: BenchmarkTestSpec;
  transaction: TransactionTestSpec;
}

type TestKind = keyof Specs;

type ChainOf<Kind, Params> = Kind extends TestKind ? TestBuilder<Kind, Params> : TestGroup<Params>;

/** Tells `MarkerChain` which of the two classes its methods return. */
interface KindOf<Kind extends TestKind | "group"> extends ChainKind {
  readonly chain: ChainOf<Kind, this["params"]>;
}

/** What every test function is given. Markers add to it. */
export interface TestContext {
  readonly pre: Pre;
  readonly fork: Fork;
  /** The chain that the test is filled for. A parameter of this name hides it. */
  readonly chainId: bigint;
}

export interface BlockchainContext extends TestContext {
  /** Builds a chain on the accounts of `pre`, and gives the length in bytes of each block's encoding. */
  readonly blockSizes: (spec: BlockchainTestSpec) => number[];
}

export interface BenchmarkContext extends TestContext {
  /** The gas budget of the measured block. */
  readonly gasBenchmarkValue: number;
}

interface Contexts {
  state: TestContext;
  blockchain: BlockchainContext;
  benchmark: BenchmarkContext;
  transaction: TestContext;
}

interface TestOptions {
  /** For a test that is generated from another file. The default is where the builder was called. */
  readonly location?: SourceLocation;
}

export class TestBuilder<Kind extends TestKind, Params = unknown> extends MarkerChain<KindOf<Kind>, Params> {
  constructor(
    private readonly kind: Kind,
    private readonly chain: OpenChain,
    markers: Markers,
  ) {
    super(markers);
  }

  protected withMarkers(markers: Markers): TestBuilder<Kind> {
    return new TestBuilder(this.kind, this.chain, markers);
  }

  /** Ends the chain. `body` runs once for each case, and returns what to execute and what to expect. */
  define<Spec extends Widened<Specs[Kind]>>(
    body: ((context: Omit<Contexts[Kind], keyof Params> & Params) => Spec | Promise<Spec>) &
      NoInfer<WithKnownKeys<Spec, Specs[Kind]>>,
  ): TestDefinition {
    closeChain(this.chain);
    const test = inContext(`test "${this.chain.name}"`, () => {
      if (typeof body !== "function") throw badValue("define", "a function that returns the spec", body);
      return defineTest({
        ...this.chain,
        kind: this.kind,
        markers: this.markers,
        body: body as (context: object) => unknown,
      });
    });
    registerTest(test);
    return test;
  }
}

/** Markers that several tests share. A test adds its own to them. */
export class TestGroup<Params = unknown> extends MarkerChain<KindOf<"group">, Params> {
  constructor(markers: Markers) {
    super(markers);
  }

  protected withMarkers(markers: Markers): TestGroup {
    return new TestGroup(markers);
  }

  // Fields, so that they can be taken out of the group: `const { stateTest } = group`.
  readonly stateTest = starter<"state", Params>("state", this.markers);
  readonly blockchainTest = starter<"blockchain", Params>("blockchain", this.markers);
  readonly benchmarkTest = starter<"benchmark", Params>("benchmark", this.markers);
  readonly transactionTest = starter<"transaction", Params>("transaction", this.markers);
}

function starter<Kind extends TestKind, Params = unknown>(kind: Kind, markers: Markers) {
  return function start(name: string, options: TestOptions = {}): TestBuilder<Kind, Params> {
    if (typeof name !== "string" || name.trim() === "") throw badValue(`${kind}Test`, "a name", name);
    checkSpec(options, ["location"], `${kind}Test("${name}"): options`);
    const chain = { name, location: options.location ?? callerOf(start) };
    openChain(chain);
    return new TestBuilder(kind, chain, markers);
  };
}

/** One transaction on a state. It is written as a state fixture, and as a chain of one block. */
export const stateTest = starter("state", NO_MARKERS);

/** A chain of blocks, valid or not. */
export const blockchainTest = starter("blockchain", NO_MARKERS);

/** A block that spends a budget of gas on one workload. */
export const benchmarkTest = starter("benchmark", NO_MARKERS);

/** The decoding and static validity of one transaction. Nothing is executed. */
export const transactionTest = starter("transaction", NO_MARKERS);

export function testGroup(): TestGroup {
  return new TestGroup(NO_MARKERS);
}
