import { describe, expect, it, vi } from "vitest";
import { defineEip, type EipChanges } from "./eip.js";
import { idleParts, lostParts } from "./lost-parts.js";
import { allForks, defineFork, getFork } from "./registry.js";

let count = 0;
const eipOf = (changes: object) => defineEip(90_000 + ++count, changes as EipChanges);
const forkOf = (parent: unknown, ...eips: unknown[]) => defineFork(`Own${++count}`, { parent, eips } as never);
const contract = { address: `0x${"99".repeat(20)}`, code: "0x00" };
const printed = vi.spyOn(console, "error").mockImplementation(() => {});
const lastWarning = () => printed.mock.lastCall?.[0];

describe("the order of EIPs", () => {
  it("does not change a combination, or its name", () => {
    const fork = getFork("Cancun+EIP7976+EIP7623");
    expect(fork).toBe(getFork("Cancun+EIP7623+EIP7976"));
    expect(fork.name()).toBe("Cancun+EIP7623+EIP7976");
    expect(fork.transactionDataFloorCostCalculator()({ calldata: `0x${"ff".repeat(100)}` })).toBe(27_400);
    expect(getFork("London+3860+3855").transitionToolName()).toBe("London+3855+3860");
  });

  it("gives each built-in fork from its parent and its EIPs in reverse", () => {
    const builtin = allForks().filter((fork) => !fork.name().startsWith("Own") && fork.newEips().length > 0);
    for (const fork of builtin.slice(1)) {
      const rebuilt = getFork([fork.parent(), ...fork.newEips().reverse()].join("+"));
      expect({ ...rebuilt.rules, storageCollides: fork.rules.storageCollides }).toEqual(fork.rules);
      expect(rebuilt.engineVersions()?.newPayload).toBe(fork.engineVersions()?.newPayload);
    }
  });

  it("puts an old EIP before the later ones that the parent has", () => {
    const parent = forkOf("ConstantinopleFix", "EIP2929", "EIP2200");
    expect(forkOf(parent, "EIP1884").gasCosts()).toMatchObject({ sload: 0, balance: 0, sstoreNoop: 100 });
  });

  it("puts a user's EIP after the built-in ones of its fork, and after those that it requires", () => {
    const last = eipOf({ requires: [90_002 + count], gas: { floorDataZero: 1 } });
    const first = eipOf({ gas: { floorDataZero: 2 } });
    expect(forkOf("Prague", last, first, "EIP7976").gasCosts().floorDataZero).toBe(1);
    expect(forkOf(forkOf("Prague", first), "EIP7976").gasCosts().floorDataZero).toBe(64);
  });

  it("decides between two values with a warning: by the list in defineFork, and by number in a combination", () => {
    const [first, second] = [eipOf({ gas: { low: 1 } }), eipOf({ gas: { low: 2 } })];
    expect(forkOf("Prague", second, first).gasCosts().low).toBe(1);
    expect(lastWarning()).toContain(`${first.name} overrides gas.low of ${second.name}`);
    expect(getFork(`Prague+${second.name}+${first.name}`).gasCosts().low).toBe(2);
    expect(lastWarning()).toContain(`${second.name} overrides gas.low of ${first.name}`);
  });
});

it.each([
  ["Paris+EIP4895", 2],
  ["Paris+EIP3855", 1],
  ["Shanghai+EIP4844", undefined],
  ["Shanghai+EIP4788", undefined],
  ["Shanghai+EIP4844+EIP4788", 3],
  ["Shanghai+EIP4788+EIP7685+EIP7928", undefined],
  ["Cancun+EIP7685", 4],
  ["Osaka+EIP7928", 5],
  ["London+EIP3675", undefined],
])("%s has payloads of version %s", (name, version) => {
  expect(getFork(name).engineVersions()?.newPayload).toBe(version);
});

describe("a part of a user's EIP that would be ignored", () => {
  it("is named with all the others, when the fork or a child of it is used", () => {
    const fork = forkOf("Osaka", eipOf({ headerFields: ["inclusionListRoot"], txTypes: [5], checks: ["Nonsense"] }));
    const message = /header field "inclusionListRoot".*\n.*type "5".*\n.*check "Nonsense"/;
    expect(() => fork.gasCosts()).toThrow(message);
    expect(() => forkOf(fork, "EIP8024").gasCosts()).toThrow(message);
  });

  it.each<[string, object, string]>([
    ["Osaka", { checks: ["BlockException.UNKNOWN_PARENT"] }, "no optional check"],
    ["London", { mining: { rewards: 1n } }, 'Did you mean "reward"?'],
    ["London", { mining: { reward: 1 } }, "mining.reward: expected a bigint"],
    ["London", { mining: { difficultyFormula: "x" } }, "mining.difficultyFormula: expected"],
    ["Osaka", { switches: { warmCoinbase: "false" } }, "switches.warmCoinbase: expected true or false"],
    ["Osaka", { gas: 5 }, "gas: expected an object"],
    ["Osaka", { txTypes: 5 }, "txTypes: expected a list"],
    ["Osaka", { gas: { refundQuotient: 0 } }, "gas.refundQuotient above 0"],
    ["Shanghai", { txTypes: [3] }, "txTypes 3 works only"],
    ["Homestead", { precompiles: ["modexp"] }, "gas.modexpDivisor above 0"],
    ["Cancun", { systemContracts: [{ ...contract, requestType: 9 }] }, "requestsHash"],
    ["Prague", { systemContracts: [{ ...contract, requestType: 1 }] }, "both use request type 1"],
    ["Shanghai", { systemContracts: [{ ...contract, calledWith: "parentBeaconBlockRoot" }] }, "the header field"],
  ])("is refused on %s: %o", (parent, changes, message) => {
    expect(() => forkOf(parent, eipOf(changes)).gasCosts()).toThrow(message);
  });

  it.each<[string, object, string]>([
    ["Paris", { mining: { reward: 1n } }, "mining.reward works only on a fork with proof of work"],
    ["Cancun", { gas: { p256Verify: 1 } }, "the precompile p256Verify"],
    ["Cancun", { gas: { floorDataZero: 1 } }, "gas.floorDataZero works only"],
    ["Prague", { limits: { txGas: 100_000 } }, "GAS_LIMIT_EXCEEDS_MAXIMUM among its checks"],
    ["Shanghai", { limits: { maxBlobs: 3 } }, "limits.maxBlobs works only"],
  ])("is warned of on %s, where it does no harm: %o", (parent, changes, message) => {
    expect(forkOf(parent, eipOf(changes)).gasCosts().low).toBe(5);
    expect(lastWarning()).toContain(message);
  });

  it("is found in no built-in EIP", () => {
    for (const fork of allForks().filter((each) => each.parent() && !each.name().startsWith("Own"))) {
      const added = fork.changeSets().filter((changes) => !fork.parent()?.changeSets().includes(changes));
      // EIP-1716 and EIP-3675 set to zero what they turn off.
      const changes = added.filter(({ name }) => name !== "EIP1716" && name !== "EIP3675");
      expect(changes.flatMap((each) => [...lostParts(each, fork.rules), ...idleParts(each, fork.rules)])).toEqual([]);
    }
  });
});
