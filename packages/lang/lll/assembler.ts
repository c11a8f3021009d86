/** Lays a fragment out as lllc does: code, STOP, and then INVALID, subprograms and data if there are any. */
import { OPCODES } from "../../forks/index.js";
import { InputError } from "../../support/index.js";
import { ascending, bigIntToBytes, concatBytes, keccakHash } from "../../types/index.js";
import { type Fragment, type Item, type Program, pushBytes } from "./fragment.js";

const MAX_PROGRAM_BYTES = 2 ** 20;

function byteWidth(value: number): number {
  return bigIntToBytes(BigInt(value)).length;
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function estimatedSize(item: Item, offsetWidth: number): number {
  if (item.kind === "bytes") return item.bytes.length;
  if (item.kind === "tag") return 1;
  return item.kind === "pushSubprogramSize" || item.kind === "pushProgramSize" ? 5 : 1 + offsetWidth;
}

/**
 * The widths of pushed offsets follow from an estimate of the size, not from the size. lllc starts that estimate with
 * the largest tag *offset* of any subprogram as the tag *width*, and equal bytes need the same slip.
 */
function pushWidths(items: readonly Item[], subprograms: readonly Program[], dataSize: number) {
  const estimate = (width: number) => 1 + dataSize + sum(items.map((item) => estimatedSize(item, width)));
  let width = subprograms.reduce((largest, { lastTag }) => Math.max(largest, lastTag), 1);
  while (byteWidth(estimate(width)) > width) width++;
  const subprogramSize = sum(subprograms.map(({ bytes }) => bytes.length));
  if (estimate(1) + subprogramSize > MAX_PROGRAM_BYTES) {
    throw new InputError(`LLL: the program is larger than ${MAX_PROGRAM_BYTES} bytes`);
  }
  return { tagWidth: byteWidth(estimate(width)), dataWidth: byteWidth(estimate(width) + 1 + subprogramSize) };
}

export function assemble(fragment: Fragment): Program {
  const items: Item[] = [...fragment.items, { kind: "bytes", bytes: Uint8Array.of(OPCODES.STOP.byte) }];
  const { subprograms } = fragment;
  const literals = new Set(items.flatMap((item) => (item.kind === "pushData" ? [item.data] : [])));
  const hashes = new Map([...literals].map((literal) => [literal, keccakHash(literal)]));
  // Equal data is stored once, in the order of its hash.
  const data = [...new Map([...hashes].map(([literal, hash]) => [hash, literal]))].sort(([a], [b]) => ascending(a, b));
  const { tagWidth, dataWidth } = pushWidths(items, subprograms, sum(data.map(([, bytes]) => bytes.length)));

  const offsets = new Map<string, number>();
  // Items are encoded twice. The first pass only measures, and the widths are fixed, so zero serves for any offset.
  const offsetOf = (name: string, width: number) => pushBytes(offsets.get(name) ?? 0, width);
  const encode = (item: Item): Uint8Array => {
    switch (item.kind) {
      case "bytes":
        return item.bytes;
      case "tag":
        return Uint8Array.of(OPCODES.JUMPDEST.byte);
      case "pushTag":
        return offsetOf(`tag ${item.tag}`, tagWidth);
      case "pushSubprogram":
        return offsetOf(`subprogram ${item.index}`, dataWidth);
      case "pushSubprogramSize":
        return pushBytes(subprograms[item.index]?.bytes.length ?? 0);
      case "pushData":
        return offsetOf(`data ${hashes.get(item.data)}`, dataWidth);
      case "pushProgramSize":
        return offsetOf("end", dataWidth);
    }
  };

  let size = 0;
  let lastTag = 0;
  for (const item of items) {
    if (item.kind === "tag") {
      offsets.set(`tag ${item.tag}`, size);
      lastTag = size;
    }
    size += encode(item).length;
  }
  const tail: (readonly [name: string, bytes: Uint8Array])[] = [
    ...subprograms.map(({ bytes }, index) => [`subprogram ${index}`, bytes] as const),
    ...data.map(([hash, bytes]) => [`data ${hash}`, bytes] as const),
  ];
  if (tail.length > 0) tail.unshift(["separator", Uint8Array.of(OPCODES.INVALID.byte)]);
  for (const [name, bytes] of tail) {
    offsets.set(name, size);
    size += bytes.length;
  }
  offsets.set("end", size);
  return { bytes: concatBytes([...items.map(encode), ...tail.map(([, bytes]) => bytes)]), lastTag };
}
