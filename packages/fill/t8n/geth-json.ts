/** What the readers of `t8n` input share: the habits of geth's JSON decoding. */
import { InputError, parseObject } from "../../support/index.js";

/** An environment that is well formed, but lacks what its fork needs. */
export class ConfigurationError extends InputError {}

/** Bytes that are not an RLP list. */
export class RlpError extends InputError {}

/** Told of input that geth refuses, but whose meaning is plain enough to run. */
export type Tolerate = (fault: string) => void;

/** Go matches a field's name in any case, and takes null for absence. Other fields are dropped. */
export function readFields<Name extends string>(
  value: unknown,
  field: string,
  names: readonly Name[],
): Partial<Record<Name, unknown>> {
  const fields: Partial<Record<Name, unknown>> = {};
  for (const [key, item] of Object.entries(parseObject(value, field))) {
    const name = names.find((candidate) => candidate.toLowerCase() === key.toLowerCase());
    if (name && item !== null) fields[name] = item;
  }
  return fields;
}
