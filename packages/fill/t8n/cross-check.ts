import { accountToJson } from "../../fixtures/index.js";
import { InputError } from "../../support/index.js";
import { type Alloc, bytesToHex, encodeBlockAccessList, type Rejection } from "../../types/index.js";
import type { TransitionResult, TransitionTool } from "../../vm/index.js";

function accountLines(alloc: Alloc): [string, string][] {
  return [...alloc].flatMap(([address, account]) => {
    const { storage, ...fields } = accountToJson(account);
    const slots = Object.entries(storage).map(([slot, value]): [string, string] => [
      `slot ${slot} of ${address}`,
      value,
    ]);
    return [
      ...Object.entries(fields).map(([name, value]): [string, string] => [`the ${name} of ${address}`, value]),
      ...slots,
    ];
  });
}

/** Every value that a fixture can take from the result, by a name for messages. */
function observable(result: TransitionResult): Map<string, string> {
  return new Map([
    ["the rejected transactions", `[${result.rejected.map(({ index }) => index)}]`],
    ["the block's validity", result.blockRejection ? "invalid" : "valid"],
    ...accountLines(result.alloc),
    ["the gas used", String(result.gasUsed)],
    ["the blob gas used", String(result.blobGasUsed)],
    ["the state root", result.stateRoot],
    ["the receipts root", result.receiptsRoot],
    ["the logs hash", result.logsHash],
    ["the requests", `[${result.requests?.map(bytesToHex) ?? ""}]`],
    ["the block access list", bytesToHex(encodeBlockAccessList(result.blockAccessList ?? []))],
  ]);
}

const MOST_DIFFERENCES_SHOWN = 8;

function differences(first: TransitionResult, second: TransitionResult): string[] {
  const [left, right] = [observable(first), observable(second)];
  return [...new Set([...left.keys(), ...right.keys()])]
    .filter((name) => left.get(name) !== right.get(name))
    .map((name) => `${name}: ${left.get(name) ?? "none"} and ${right.get(name) ?? "none"}`);
}

/** A tool that runs both, fails on any difference, and otherwise answers as `primary`. */
export function crossChecked(primary: TransitionTool, other: TransitionTool): TransitionTool {
  return {
    version: primary.version,
    transition(input) {
      const first = primary.transition(input);
      const second = other.transition({ ...input, tracer: undefined });
      const found = differences(first, second);
      const rejections = ({ rejected, blockRejection }: TransitionResult) => [
        ...rejected.map(({ rejection }) => rejection),
        ...(blockRejection ? [blockRejection] : []),
      ];
      if (found.length === 0) {
        const theirs = rejections(second);
        rejections(first).forEach((ours, index) => {
          const their = theirs[index] as Rejection;
          if (!their.matches([ours.exception, ...ours.alsoKnownAs]))
            found.push(`the reason for a rejection: ${ours.message} and ${their.message}`);
        });
      }
      if (found.length === 0) return first;
      const shown = found.slice(0, MOST_DIFFERENCES_SHOWN).map((line) => `\n  ${line}`);
      throw new InputError(
        `${primary.version} and ${other.version} differ in block ${input.env.number}:${shown.join("")}`,
      );
    },
  };
}
