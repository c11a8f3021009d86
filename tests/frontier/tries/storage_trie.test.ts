/** The state root is what these tests prove: a client that builds a wrong node gets another one. */
import { Op, type Pre, While } from "evmfill";
import { MAX_WORD, range } from "../../helpers/index.js";
import { named, words } from "../../helpers/precompile-call.js";
import { yellowPaper } from "../opcodes/spec.js";
import { SEVEN_NIBBLE_TWINS, Slot } from "./spec.js";

const { blockchainTest } = yellowPaper;

type Contents = ReadonlyMap<number, bigint>;

const holding = (slots: readonly number[], value = 1n): Contents => new Map(slots.map((slot) => [slot, value]));

/** Stores each pair of words of its input, as a slot and its value. */
const WRITER = While({
  body: [
    Op.SSTORE(Op.CALLDATALOAD(Op.MLOAD(0)), Op.CALLDATALOAD(Op.ADD(Op.MLOAD(0), 32))),
    Op.MSTORE(0, Op.ADD(Op.MLOAD(0), 64)),
  ],
  condition: Op.LT(Op.MLOAD(0), Op.CALLDATASIZE),
});

/** A chain in which a contract's storage starts as `first`, and each block turns it into the next contents. */
function reshaping(pre: Pre, first: Contents, ...later: Contents[]) {
  const [sender, to] = [pre.fundEoa(), pre.deployContract({ code: WRITER, storage: Object.fromEntries(first) })];
  const blocks = later.map((contents, index) => {
    const before = later[index - 1] ?? first;
    const changed = [...new Set([...before.keys(), ...contents.keys()])].filter(
      (slot) => before.get(slot) !== contents.get(slot),
    );
    const data = words(...changed.flatMap((slot) => [slot, contents.get(slot) ?? 0]));
    return { txs: [{ sender, to, data }], expectedPostState: { [to]: { storage: Object.fromEntries(contents) } } };
  });
  return { blocks };
}

const { _2, _b, f6, f21, f29c, f291e, f291631cd: twin, f291631c0: otherTwin } = Slot;

blockchainTest("insert_and_delete")
  .description("A new slot changes the trie's nodes in one way, and its deletion in the next block changes them back.")
  .parametrize(
    ["slots", "added"],
    named<readonly [number[], number]>({
      first_leaf: [[], twin],
      leaf_to_branch: [[twin], _2],
      leaf_to_odd_extension: [[twin], f6],
      leaf_to_even_extension: [[twin], f21],
      leaf_to_embedded_leaves: [[twin], otherTwin],
      third_child_of_a_branch: [[twin, _2], _b],
      branch_below_a_branch: [[twin, _2], f6],
      extension_below_a_branch: [[twin, _2], f29c],
      extension_split_at_its_start: [[twin, f291e], _2],
      extension_split_in_the_middle: [[twin, f291e], f21],
      extension_split_at_its_end: [[twin, f291e], f29c],
      extension_of_one_nibble_replaced: [[twin, f6], _2],
      extension_over_embedded_leaves_split: [[twin, otherTwin], f291e],
    }),
  )
  .define(({ pre, slots, added }) => reshaping(pre, holding(slots), holding([...slots, added]), holding(slots)));

blockchainTest("delete_from_genesis")
  .description("A deletion merges a branch with the one child that is left, which no block has read or written.")
  .parametrize(
    ["slots", "deleted"],
    named<readonly [number[], number]>({
      leaf: [[twin], _2],
      embedded_leaf: [[twin], otherTwin],
      branch: [[twin, f6], _2],
      extension: [[twin, f291e], _2],
      between_two_extensions: [[twin, otherTwin], f29c],
    }),
  )
  .define(({ pre, slots, deleted }) => reshaping(pre, holding([...slots, deleted]), holding(slots)));

blockchainTest("replace_in_one_block")
  .description("Deletions and insertions of one block give the same trie in whichever order a client applies them.")
  .parametrize(
    ["before", "after"],
    named<readonly [number[], number[]]>({
      only_leaf: [[twin], [_2]],
      child_of_a_branch: [
        [twin, _2],
        [twin, _b],
      ],
      deeper_sibling: [
        [twin, f6],
        [twin, otherTwin],
      ],
      everything_goes: [[twin, otherTwin, f29c, f6, _2], []],
    }),
  )
  .define(({ pre, before, after }) => reshaping(pre, holding(before), holding(after)));

blockchainTest("embedding")
  .description("A node of 31 bytes lies within its parent, and one of 32 is hashed, as its value grows and shrinks.")
  .parametrize("slots", named<readonly number[]>({ size_31: [twin, otherTwin], size_32: SEVEN_NIBBLE_TWINS }))
  .define(({ pre, slots }) => reshaping(pre, holding(slots), holding(slots, 0x80n), holding(slots, 0x7fn)));

blockchainTest("value_encoding")
  .description("A value is stored as an integer with no leading zeros, across the sizes of its leaf's encoding.")
  .define(({ pre }) =>
    reshaping(
      pre,
      holding([]),
      // The leaf's two items have 55 bytes with a value of 19, and its list needs a longer prefix from 20.
      ...[0x7fn, 0x80n, 0x100n, 2n ** 152n - 1n, 2n ** 152n, 2n ** 248n, MAX_WORD].map((value) => holding([0], value)),
    ),
  );

blockchainTest("full_branch")
  .description("A root with all 16 children loses half of its leaves, and then all but one.")
  .define(({ pre }) => reshaping(pre, holding(range(0, 99)), holding(range(0, 49)), holding([0])));

blockchainTest("equal_tries")
  .description("Two accounts with the same storage do not share its changes.")
  .define(({ pre }) => {
    const storage = Object.fromEntries(holding([twin, f6, _2]));
    const [to, other] = [pre.deployContract({ code: WRITER, storage }), pre.deployContract({ code: WRITER, storage })];
    const sender = pre.fundEoa();
    return {
      blocks: [{ txs: [{ sender, to, data: words(f6, 0) }] }, { txs: [{ sender, to: other, data: words(twin, 0) }] }],
      post: { [to]: { storage: { ...storage, [f6]: 0 } }, [other]: { storage: { ...storage, [twin]: 0 } } },
    };
  });

blockchainTest("there_and_back_in_one_block")
  .description("A slot that one transaction changes and the next restores leaves the trie as it was.")
  .parametrize("original", [0, 1])
  .define(({ pre, original }) => {
    const storage = { [twin]: 1, [otherTwin]: original };
    const [sender, to] = [pre.fundEoa(), pre.deployContract({ code: WRITER, storage })];
    const txs = [1 - original, original].map((value) => ({ sender, to, data: words(otherTwin, value, _2, value + 1) }));
    return { blocks: [{ txs }], post: { [to]: { storage: { ...storage, [_2]: original + 1 } } } };
  });
