/** Imports a fixture's blocks into a geth node, one file at a time, so that each has a verdict and a reason. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Genesis } from "../../fixtures/index.js";
import { claimsToBeGenesis } from "../../fixtures/index.js";
import { parseBytes } from "../../types/index.js";
import type { BlockchainCase } from "../cases/cases.js";
import { notCompared, type ReasonCheck } from "../run/reason-check.js";
import { failed, PASSED } from "../run/results.js";
import type { GethNode } from "./geth-node.js";
import { describeRpcError } from "./rpc.js";
import { demand, genesisStep, headStep, type Step } from "./script.js";

/** How geth begins its verdict on a block. Any other error, such as that of a crash, says nothing of the block. */
const REJECTION = /^(batch|block) \d+: failed to (insert|parse): /;

export function rlpScript(found: BlockchainCase, genesis: Genesis, node: GethNode, reasons: ReasonCheck): Step[] {
  const { blocks, _info: info } = found.fixture;
  const imports = blocks.map((block, index): Step => {
    const subject = `block ${index + 1}`;
    const path = join(node.folder, `${index + 1}.rlp`);
    writeFileSync(path, parseBytes(block.rlp, `blocks[${index}].rlp`));
    return {
      method: "admin_importChain",
      params: [path],
      isMeasured: index === blocks.length - 1,
      check({ result, error }) {
        if (error && !REJECTION.test(String(error.message))) {
          return failed(`${subject} got no verdict: admin_importChain gave ${describeRpcError(error)}`);
        }
        const message = String(error?.message).replace(REJECTION, "");
        if (!("expectException" in block)) {
          return result === true ? PASSED : failed(`${subject} should be accepted, but was rejected: ${message}`);
        }
        const expected = block.expectException;
        if (error) return reasons.judge({ subject, expected, info }, [message]);
        // geth passes over a block that claims to be a genesis. The check of the head shows that it did.
        if (claimsToBeGenesis(block.rlp)) return notCompared({ subject, expected }, "geth passes over a block 0");
        return failed(`${subject} should be rejected as ${expected}, but was accepted`);
      },
    };
  });
  return [genesisStep(genesis), ...imports, headStep(found, node)];
}

/** Deletes the blocks of the node's last case. */
export function rewindStep(): Step {
  return demand({ method: "debug_setHead", params: ["0x0"] }, () => PASSED);
}
