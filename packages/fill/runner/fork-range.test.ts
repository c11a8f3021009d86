import { expect, test } from "vitest";
import { type ForkFlags, selectForks } from "./fork-range.js";

const names = (flags: ForkFlags, defaults?: string[]) => selectForks(flags, defaults).join(" ");

test("a fork comes with the transition into it", () => {
  expect(names({ fork: "Prague" })).toBe("CancunToPragueAtTime15k Prague");
  expect(names({ fork: "CancunToPragueAtTime15k" })).toBe("CancunToPragueAtTime15k");
  expect(names({ fork: "Osaka+EIP7928" })).toBe("Osaka+EIP7928");
});

test("a range follows one branch, and has an ignored fork only at its ends", () => {
  expect(names({ from: "BPO2", until: "Amsterdam" })).toBe(
    "BPO1ToBPO2AtTime15k BPO2 BPO2ToAmsterdamAtTime15k Amsterdam",
  );
  expect(names({ from: "Istanbul", until: "Berlin" })).toBe("Istanbul Berlin");
  expect(names({ from: "MuirGlacier", until: "Berlin" })).toBe("MuirGlacier Berlin");
  expect(names({ from: "Amsterdam" })).toBe("BPO2ToAmsterdamAtTime15k Amsterdam");
});

test("the default is the config's forks, or else the deployed ones", () => {
  expect(names({}, ["Berlin"])).toBe("Berlin");
  expect(names({ until: "Homestead" }, ["Berlin"])).toBe("Frontier Homestead");
  expect(names({})).toMatch(/^Frontier .* Osaka/);
  expect(names({})).not.toContain("Amsterdam");
});

test("contradictory flags are refused", () => {
  expect(() => names({ from: "Prague", until: "Cancun" })).toThrow(
    "--until Cancun does not descend from --from Prague",
  );
  expect(() => names({ fork: "Prague", from: "Cancun" })).toThrow("cannot be combined");
});
