/** Makes a state test of each `#[test]` function of a Fe file. */
import { relative, resolve } from "node:path";
import type { Fork } from "../../forks/index.js";
import { type CompiledContract, readSourceTests, type SourceTest } from "../../lang/index.js";
import { InputError } from "../../support/index.js";
import { bigIntToBytes, bytesToHex, concatBytes, EMPTY_BYTES, equalBytes } from "../../types/index.js";
import { stateTest } from "../authoring/builders.js";
import { param } from "../authoring/parameters.js";
import { describeRevert } from "../explain/revert-data.js";
import type { PreState } from "../spec/pre.js";
import type { TestDefinition } from "../test-case.js";
import { explainRevertsOf } from "./reverts.js";
import { runAlone } from "./sandbox.js";

const PANIC_SELECTOR = 0x4e487b71n;

/** What the revert data must start with. */
function revertPrefix({ panic, selector }: SourceTest): Uint8Array {
  if (panic === undefined) return selector === undefined ? EMPTY_BYTES : bigIntToBytes(selector, 4);
  return concatBytes([bigIntToBytes(selector ?? PANIC_SELECTOR, 4), bigIntToBytes(panic, 32)]);
}

function defineSourceTest(test: SourceTest, file: string): TestDefinition {
  const casesOn = (fork: Fork) => {
    const contract = test.compile(fork.transitionsFrom());
    return contract ? [param<CompiledContract>(contract, { id: "" })] : [];
  };
  return stateTest(test.name, { location: { ...test.position, file } })
    .validFrom("Constantinople")
    .parametrizeByFork("contract", casesOn)
    .define(({ pre, fork, contract }) => {
      explainRevertsOf(contract);
      const code = contract.runtimeCode;
      const [sender, to] = [pre.fundEoa(), pre.deployContract({ code, balance: test.balance ?? 0n })];
      if (!test.shouldRevert) return { tx: { sender, to, expectedReceipt: { status: 1 } }, post: {} };

      // A receipt does not tell a revert from running out of gas.
      const message = { key: sender.key, nonce: 0n, to, data: EMPTY_BYTES, value: 0n };
      const { halt } = runAlone(fork.transitionsFrom(), (pre as PreState).accounts, message);
      if (halt && halt !== "execution reverted") throw new InputError(`the test should revert, but it failed: ${halt}`);
      const prefix = revertPrefix(test);
      const expectedOutput = (output: Uint8Array) =>
        equalBytes(output.subarray(0, prefix.length), prefix)
          ? undefined
          : `expected a revert that starts with ${bytesToHex(prefix)}, got ${describeRevert(output, { address: to, code })}`;
      return { tx: { sender, to, expectedReceipt: { status: 0 }, expectedOutput }, post: {} };
    });
}

export async function defineSourceTests(path: string): Promise<TestDefinition[]> {
  const tests = await readSourceTests(relative(process.cwd(), path));
  if (tests.length === 0) throw new InputError("it has no #[test] function");
  return tests.map((test) => defineSourceTest(test, resolve(path)));
}
