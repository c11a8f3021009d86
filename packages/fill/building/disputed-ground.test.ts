import { beforeEach, expect, it } from "vitest";
import { type Code, computeCreateAddress, Op } from "../../lang/index.js";
import { onWarning } from "../../support/index.js";
import { wordToAddress } from "../../types/index.js";
import { stateTest } from "../authoring/builders.js";
import { fillOne } from "../authoring/testdata/harness.js";
import type { Pre } from "../spec/pre.js";
import type { StateTestSpec } from "../spec/specs.js";

const causes = new Set<string>();
beforeEach(() => {
  causes.clear();
  onWarning(({ cause }) => causes.add(cause));
});

function fill(fork: string, body: (pre: Pre) => StateTestSpec) {
  const test = stateTest("t").preAllocMutable();
  return fillOne(
    test.define(({ pre }) => {
      // With its sender's nonce expected, a test gets no warning that it may prove nothing.
      const [{ tx, post }, sender] = [body(pre), pre.fundEoa()];
      return { tx: { ...tx, sender }, post: { ...post, [sender.address]: { nonce: 1 } } };
    }),
    fork,
  );
}

const call = (value: number, gas = 0) => Op.CALL({ gas, address: 3, value, argsSize: 1024 });

// Whether the account stays is what geth does.
it.each<[string, { code: Code } | { value: number }, stays: boolean, warns: boolean]>([
  ["a payment that runs out of gas", { code: call(1) }, true, true],
  ["a payment that its caller undoes", { code: [call(1, 9000), Op.REVERT(0, 0)] }, true, false],
  ["a payment that the caller cannot afford", { code: call(2) }, true, false],
  ["a transaction with value that runs out of gas", { value: 1 }, true, false],
  ["a call with no value that runs out of gas", { code: call(0) }, false, false],
  ["a call with no value in a transaction that reverts", { code: [call(0), Op.REVERT(0, 0)] }, false, true],
  ["a transaction with no value that runs out of gas", { value: 0 }, false, true],
])("an empty account 0x03 after %s", async (_, action, stays, warns) => {
  await fill("Berlin", (pre) => {
    pre.set(3, {});
    const tx =
      "code" in action ? { to: pre.deployContract({ ...action, balance: 1 }) } : { ...action, to: 3, gasLimit: 21_000 };
    return { tx, post: { [wordToAddress(3n)]: stays ? { balance: 0 } : null } };
  });
  expect([...causes]).toEqual(warns ? [expect.stringContaining("account 0x03")] : []);
});

it.each([
  ["London", {}, false],
  ["Paris", {}, true],
  ["Prague", { storage: { 1: 1 } }, true],
  ["Prague", { balance: 1, storage: { 1: 1 } }, false],
])("on %s, the account %o is warned of: %s", async (fork, account, warns) => {
  await fill(fork, (pre) => {
    pre.set(0xe0e0, account);
    return { tx: { to: 0xe0e0 } };
  });
  expect([...causes]).toEqual(warns ? [expect.stringContaining("EIP-7523")] : []);
});

it.each([
  ["Frontier", 0, true],
  ["Amsterdam", 0, true],
  ["Prague", 1, false],
])("on %s, a creation at storage with nonce %i is warned of: %s", async (fork, nonce, warns) => {
  await fill(fork, (pre) => {
    const to = pre.deployContract({ code: Op.CREATE(0, 0, 0) });
    pre.set(computeCreateAddress({ address: to, nonce: 1 }), { nonce, balance: 1, storage: { 1: 1 } });
    return { tx: { to } };
  });
  expect([...causes]).toEqual(warns ? [expect.stringContaining("only storage")] : []);
});
