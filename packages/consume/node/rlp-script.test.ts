import { expect, test } from "vitest";
import type { Genesis } from "../../fixtures/index.js";
import { withTemporaryFolder } from "../../support/index.js";
import type { BlockchainCase } from "../cases/cases.js";
import type { ReasonCheck } from "../run/reason-check.js";
import { PASSED } from "../run/results.js";
import type { GethNode } from "./geth-node.js";
import { rlpScript } from "./rlp-script.js";

test.each([
  ["batch 0: failed to insert: invalid gas used", "passed"],
  ["block 0: failed to parse: rlp: too few elements", "passed"],
  ["method handler crashed", "failed"],
  ["open 1.rlp: too many open files", "failed"],
])("an invalid block that gets the error %j has %s", (message, status) =>
  withTemporaryFolder(async (folder) => {
    const found = { fixture: { blocks: [{ rlp: "0xc0", expectException: "any" }] } } as unknown as BlockchainCase;
    const anyReason = { judge: () => PASSED } as unknown as ReasonCheck;
    const [, step] = rlpScript(found, {} as Genesis, { folder } as GethNode, anyReason);
    expect(await step?.check({ error: { code: -32000, message } })).toMatchObject({ status });
  }),
);
