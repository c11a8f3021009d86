/** Sorts the fields of a block by where their values come from and where they travel. */
import {
  byHeaderOrder,
  type Field,
  FRONTIER_HEADER,
  FRONTIER_HEADER_FIELDS,
  type Header,
  type Scalar,
  zeroOf,
} from "../types/index.js";
import type { BodyFieldDefinition, HeaderFieldDefinition, PayloadParameterDefinition } from "./definitions.js";
import { allEips } from "./eip.js";
import type { Rules } from "./rules.js";
import type { BlockBody, BlockResult } from "./scopes.js";

type Layout = Pick<Rules, "header" | "body" | "payloadParameters">;

export interface BlockFieldKinds extends Layout {
  /** The header fields that EIPs have added or replaced. */
  readonly described: readonly HeaderFieldDefinition[];
  /** Those that are known before the block runs, which an environment holds. */
  readonly inputs: readonly HeaderFieldDefinition[];
  /** The inputs that a state test has: not those that come beside the payload. */
  readonly stateInputs: readonly HeaderFieldDefinition[];
  /** The added header fields that are keys of the payload. */
  readonly inPayload: readonly HeaderFieldDefinition[];
  /** The parameters that are in no block, and that a test gives. */
  readonly givenParameters: readonly PayloadParameterDefinition[];
  /** All that a test may give for a block. */
  readonly given: readonly BodyFieldDefinition[];
}

function sortFields({ header, body, payloadParameters }: Layout): BlockFieldKinds {
  const isParameter = (name: string) => payloadParameters.some((parameter) => parameter.name === name);
  const described = header.filter((field) => !FRONTIER_HEADER.includes(field));
  const added = described.filter(({ name }) => !(FRONTIER_HEADER_FIELDS as readonly string[]).includes(name));
  const inputs = added.filter(({ fromBody, fromResult }) => !fromBody && !fromResult);
  const givenParameters = payloadParameters.filter(
    ({ name, fromResult }) => !fromResult && !header.some((field) => field.name === name),
  );
  return {
    ...{ header, body, payloadParameters, described, inputs, givenParameters },
    stateInputs: inputs.filter(({ name }) => !isParameter(name)),
    inPayload: added.filter(({ name, fromBody, fromPayload }) => !fromBody && !fromPayload && !isParameter(name)),
    given: [...inputs, ...body, ...givenParameters],
  };
}

const sorted = new WeakMap<object, BlockFieldKinds>();

function remembered(key: object, layout: () => Layout): BlockFieldKinds {
  const kinds = sorted.get(key) ?? sortFields(layout());
  sorted.set(key, kinds);
  return kinds;
}

export function blockFieldsOf(rules: Layout): BlockFieldKinds {
  return remembered(rules.header, () => rules);
}

/** The fields of every EIP. A name may come twice. */
export function knownBlockFields(): BlockFieldKinds {
  const eips = allEips();
  return remembered(eips, () => ({
    header: [...new Set([...FRONTIER_HEADER, ...eips.flatMap(({ parts }) => parts.header)])],
    body: [...new Set(eips.flatMap(({ parts }) => parts.body))],
    payloadParameters: [...new Set(eips.flatMap(({ parts }) => parts.payloadParameters))],
  }));
}

const widened = new WeakMap<object, { known: BlockFieldKinds; kinds: BlockFieldKinds }>();

/** The fork's fields, and then those of other EIPs, for an invalid block or a test that serves many forks. */
export function withForeignFields(rules: Layout): BlockFieldKinds {
  const known = knownBlockFields();
  const cached = widened.get(rules.header);
  if (cached?.known === known) return cached.kinds;
  const join = <Part extends Field>(own: readonly Part[], others: readonly Part[]) =>
    [...own, ...others].filter((part, index, all) => all.findIndex(({ name }) => name === part.name) === index);
  const kinds = sortFields({
    header: join(rules.header, known.header).sort(byHeaderOrder),
    body: join(rules.body, known.body),
    payloadParameters: join(rules.payloadParameters, known.payloadParameters),
  });
  widened.set(rules.header, { known, kinds });
  return kinds;
}

/** The header fields that commit to a body field: those that its EIP derives from the body. */
export function commitmentsTo(field: BodyFieldDefinition): HeaderFieldDefinition[] {
  const header = allEips().find(({ parts }) => parts.body.includes(field))?.parts.header ?? [];
  return header.filter(({ fromBody }) => fromBody);
}

export function envKeyOf({ name, envKey }: HeaderFieldDefinition): string {
  return envKey ?? name;
}

/** The value of an input that nothing gives. */
export function defaultOf(field: HeaderFieldDefinition): Scalar {
  return field.default ?? (zeroOf(field.shape) as Scalar);
}

const NO_RESULT: BlockResult = { parent: undefined, transactions: [], receipts: [], requests: [], blockAccessList: [] };
const emptyValues = new WeakMap<Rules, Readonly<Record<string, Scalar>>>();

/** The fields that EIPs have described, as a genesis block has them when it is given nothing. */
export function emptyHeaderFields(rules: Rules): Partial<Header> {
  let values = emptyValues.get(rules);
  if (!values) {
    const body = Object.fromEntries(rules.body.map(({ name, shape }) => [name, zeroOf(shape)]));
    const emptyOf = (field: HeaderFieldDefinition) =>
      field.fromBody?.(body as unknown as BlockBody) ?? field.fromResult?.(NO_RESULT, rules) ?? defaultOf(field);
    values = Object.fromEntries(blockFieldsOf(rules).described.map((field) => [field.name, emptyOf(field)]));
    emptyValues.set(rules, values);
  }
  return values;
}
