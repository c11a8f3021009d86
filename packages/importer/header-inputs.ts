/** The header fields that EIPs add, as a test gives them. */
import { defaultOf, type HeaderFieldDefinition } from "../forks/index.js";

/** Each field by name, but for those that have the value which a test gets by saying nothing. */
export function givenInputs(
  fields: readonly HeaderFieldDefinition[],
  read: (field: HeaderFieldDefinition) => unknown,
): Record<string, unknown> {
  const values = fields.map((field) => [field, read(field)] as const);
  return Object.fromEntries(
    values.filter(([field, value]) => value !== defaultOf(field)).map(([{ name }, value]) => [name, value]),
  );
}
