import { expect, test } from "vitest";
import { EMPTY_LIST_HASH } from "../../types/index.js";
import type { BlockchainCase, StateCase } from "../cases/cases.js";
import { edited, OTHER_HASH, samples } from "../testdata/workspace.js";
import { revme } from "./revme.js";

test("a chain with ommers is skipped", () => {
  const { load } = samples("blockchain");
  const excuseFor = (fixture: object) =>
    revme.blockchain_test?.cannotRun?.({ fork: "London", fixture } as BlockchainCase);
  expect(excuseFor(load)).toBeUndefined();
  expect(excuseFor(edited(load, EMPTY_LIST_HASH, OTHER_HASH))).toBe("revme pays no reward for ommers");
});

// An excess of 2^22 is 0.84 of Prague's update fraction and 0.36 of Amsterdam's, so the prices are 2 and 1.
test.each([
  ["Osaka", "0x400000", undefined],
  ["Amsterdam", "0x020000", undefined],
  ["Amsterdam", "0x400000", "revme prices blobs as Prague does"],
])("on %s, an excess blob gas of %s gives the excuse %s", (fork, currentExcessBlobGas, excuse) => {
  const found = { fork, fixture: { env: { currentExcessBlobGas } } } as StateCase;
  expect(revme.state_test?.cannotRun?.(found)).toBe(excuse);
});
