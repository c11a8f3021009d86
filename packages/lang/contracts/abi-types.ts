/** How the languages' types appear in the Solidity ABI. */

import type { Shape, ShapeOf } from "./check/shape.js";
import type { AbiParameter } from "./signatures.js";
import { fail, nth, type Span } from "./syntax/source.js";

const TAG: Shape = { kind: "scalar", name: "u8", words: 1, abi: "uint8", bits: 8, signed: false };

/** A variant's fields as one value: the field itself when there is only one. */
export function payloadShape(shape: ShapeOf<"enum">, index: number): Shape {
  const { payload } = nth(shape.variants, index);
  return payload.fields.length === 1 ? nth(payload.fields, 0).shape : payload;
}

/**
 * An enum is its variant's index. If any variant has a payload, it is a tuple of the index and one member for each
 * distinct ABI type among the payloads.
 */
export function enumMembers(shape: ShapeOf<"enum">): { shapes: Shape[]; memberOf: (number | undefined)[] } {
  const shapes = [TAG];
  // The tag has no entry here, since no payload shares its member.
  const memberByType = new Map<string, number>();
  const memberOf = shape.variants.map(({ payload }, index) => {
    if (payload.words === 0) return undefined;
    const member = payloadShape(shape, index);
    // Members are shared only by payloads of one layout, so that one encoder serves them all.
    const type = member.kind === "scalar" ? member.abi : JSON.stringify(member);
    if (!memberByType.has(type)) memberByType.set(type, shapes.push(member) - 1);
    return memberByType.get(type);
  });
  return { shapes, memberOf };
}

export function abiParameter(name: string, shape: Shape, span: Span): AbiParameter {
  const base = { name: /^\d/.test(name) ? "" : name, internalType: shape.name };
  if (shape.kind === "map" || shape.words === 0 || (shape.kind === "scalar" && shape.isReference))
    fail(span, `\`${shape.name}\` has no Solidity ABI type`);
  switch (shape.kind) {
    case "scalar":
      return { ...base, type: shape.abi };
    case "string":
      return { ...base, type: "string" };
    case "array": {
      const item = abiParameter(name, shape.item, span);
      return { ...item, ...base, type: `${item.type}[${shape.length}]` };
    }
    case "record":
      return { ...base, type: "tuple", components: abiParameters(shape.fields, span) };
    case "enum": {
      const { shapes, memberOf } = enumMembers(shape);
      const variants = shape.variants.map(({ name, message }, index) => ({
        name,
        component: memberOf[index],
        message,
      }));
      if (shapes.length === 1) return { ...base, type: "uint8", variants };
      const components = shapes.map((member, index) =>
        abiParameter(index === 0 ? "variant" : `payload${index}`, member, span),
      );
      return { ...base, type: "tuple", components, variants };
    }
  }
}

export function abiParameters(members: readonly { name: string; shape: Shape }[], span: Span): AbiParameter[] {
  return members.map(({ name, shape }) => abiParameter(name, shape, span));
}
