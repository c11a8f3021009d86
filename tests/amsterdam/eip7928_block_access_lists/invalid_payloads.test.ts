import {
  BlockException,
  bytecode,
  type Code,
  decodeBlockAccessList,
  EngineAPIError,
  encodeBlockAccessList,
} from "evmfill";
import { errorIf, toBytes } from "../../helpers/index.js";
import { namesOf } from "../frames.js";
import { eip7928 } from "./spec.js";

const { blockchainTest } = eip7928.validFrom("Amsterdam").blockchainTestEngineOnly();

/** An RLP list of items that are encoded already. */
function listOf(...items: Code[]): Code {
  const { length } = bytecode(items);
  const size = length < 256 ? 1 : 2;
  return [length < 56 ? toBytes(0xc0 + length, 1) : [toBytes(0xf7 + size, 1), toBytes(length, size)], items];
}

function contentOf(list: Uint8Array): Uint8Array {
  const [prefix = 0] = list;
  return list.slice(1 + Math.max(0, prefix - 0xf7));
}

const exception = BlockException.INVALID_BLOCK_ACCESS_LIST;

const LIST_FAULTS = {
  no_bytes: () => [],
  empty_string: () => "0x80",
  truncated: (rlp) => rlp.slice(0, -1),
  trailing_byte: (rlp) => [rlp, "0x00"],
  padded_length: (rlp) => ["0xfa", toBytes(contentOf(rlp).length, 3), contentOf(rlp)],
  length_beyond_any_memory: (rlp) => ["0xffffffffffffffffff", contentOf(rlp)],
  wrapped_in_a_list: (rlp) => listOf(rlp),
  wrapped_in_a_string: (rlp) => ["0xb9", toBytes(rlp.length, 2), rlp],
} satisfies Record<string, (rlp: Uint8Array) => Code>;

blockchainTest("malformed_list")
  .description("A payload whose list is not one canonical RLP list is invalid.")
  .parametrize("fault", namesOf(LIST_FAULTS))
  .define(({ pre, fault }) => {
    const txs = [{ sender: pre.fundEoa() }];
    return { blocks: [{ txs, expectedBlockAccessList: { modifyRlp: LIST_FAULTS[fault] }, exception }, { txs }] };
  });

/** It sorts last, and gets one gwei by a withdrawal. */
const LAST = toBytes(2n ** 160n - 1n, 20);
const [ADDRESS, NONE, ONE_GWEI] = [["0x94", LAST], "0xc0", "0x843b9aca00"] as const;
const PAID = listOf(listOf("0x01", ONE_GWEI));
const withChange = (...items: Code[]) => listOf(ADDRESS, NONE, NONE, listOf(listOf(...items)), NONE, NONE);

/** The last account's entry. Most faults leave its meaning plain to a lenient decoder. */
const ENTRIES = {
  right: listOf(ADDRESS, NONE, NONE, PAID, NONE, NONE),
  field_missing: listOf(ADDRESS, NONE, NONE, PAID, NONE),
  surplus_field: listOf(ADDRESS, NONE, NONE, PAID, NONE, NONE, NONE),
  string_for_empty_list: listOf(ADDRESS, NONE, "0x80", PAID, NONE, NONE),
  long_form_of_empty_list: listOf(ADDRESS, NONE, "0xf800", PAID, NONE, NONE),
  address_too_short: listOf(["0x93", toBytes(2n ** 152n - 1n, 19)], NONE, NONE, PAID, NONE, NONE),
  address_padded: listOf(["0x9500", LAST], NONE, NONE, PAID, NONE, NONE),
  index_as_long_string: withChange("0x8101", ONE_GWEI),
  index_padded: withChange("0x820001", ONE_GWEI),
  balance_padded: withChange("0x01", ["0xa0", toBytes(10 ** 9)]),
  balance_in_a_list: withChange("0x01", listOf(ONE_GWEI)),
  change_without_value: withChange("0x01"),
  change_with_surplus_item: withChange("0x01", ONE_GWEI, "0x80"),
} satisfies Record<string, Code>;

blockchainTest("malformed_entry")
  .description("A payload is valid only if each entry of its list has the EIP's shape, in canonical RLP.")
  .parametrize("entry", namesOf(ENTRIES))
  .define(({ entry }) => {
    const modifyRlp = (rlp: Uint8Array) =>
      listOf(contentOf(encodeBlockAccessList(decodeBlockAccessList(rlp).slice(0, -1))), ENTRIES[entry]);
    const withdrawals = [{ address: LAST, amount: 1 }];
    return {
      blocks: [
        { withdrawals, expectedBlockAccessList: { modifyRlp }, exception: errorIf(entry !== "right", exception) },
      ],
    };
  });

blockchainTest("list_missing")
  .description("A payload without a list is refused for its parameters.")
  .define(() => ({
    blocks: [
      {
        rlpModifier: { blockAccessListHash: null },
        exception: [BlockException.INCORRECT_BLOCK_FORMAT, BlockException.RLP_STRUCTURES_ENCODING],
        engineApiErrorCode: EngineAPIError.InvalidParams,
      },
      {},
    ],
  }));
