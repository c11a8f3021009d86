/** Finds in the log of `evm blocktest`, up to v1.17.10, why each block was rejected. The log does not name the cases. */

import { blockHashIn } from "../../fixtures/index.js";
import type { BlockchainCase } from "../cases/cases.js";
import type { Verdict } from "./adapter.js";

const BAD_BLOCK = /^Block: \d+ \((0x[0-9a-f]{64})\)\nError: (.*)$/gm;
const UNDECODABLE = /Block decoding failed +index=([\d,]+) +err="?(.*?)"?$/gm;

type Rejections = Pick<Verdict, "loggedRejections" | "isClearerAlone">;

export function blockRejectionsIn(log: string, cases: ReadonlyMap<string, BlockchainCase>): Map<string, Rejections> {
  const [bad, undecodable] = [[...log.matchAll(BAD_BLOCK)], [...log.matchAll(UNDECODABLE)]];
  const messagesOf = (lines: RegExpExecArray[], key: string | undefined) => [
    ...new Set(lines.filter(([, found]) => found?.replaceAll(",", "") === key).map(([, , message = ""]) => message)),
  ];
  const invalid = [...cases.values()].flatMap(({ fixture }) =>
    fixture.blocks.filter((block) => "expectException" in block),
  );
  const hashes = new Map(invalid.map(({ rlp }) => [rlp, blockHashIn(rlp)]));
  const isShared = (hash: string | undefined) => [...hashes.values()].filter((each) => each === hash).length > 1;
  const rejectionsOf = ({ fixture }: BlockchainCase): Rejections => {
    let isClearerAlone = false;
    const loggedRejections = fixture.blocks.map((block, index) => {
      if (!("expectException" in block)) return [];
      const hash = hashes.get(block.rlp);
      const [byHash, byPosition] = [messagesOf(bad, hash), messagesOf(undecodable, String(index))];
      // Blocks of several cases can share a position, or a header and so a hash.
      isClearerAlone ||= byHash.length > 1 || (byPosition.length > 0 && (byHash.length === 0 || isShared(hash)));
      return byPosition.length > 0 && cases.size === 1 ? byPosition : byHash;
    });
    return { loggedRejections, isClearerAlone };
  };
  return new Map([...cases].map(([name, found]) => [name, rejectionsOf(found)]));
}
