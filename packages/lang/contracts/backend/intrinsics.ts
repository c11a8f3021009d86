/** The functions that assets/intrinsics.fe declares, from which the rest of the library is written. */
import { OPCODES, type OpcodeName } from "../../../forks/index.js";
import { abiParameters } from "../abi-types.js";
import { asKind, type Shape } from "../check/shape.js";
import { implFor } from "../check/traits.js";
import { argsOf, headOf, isBuiltin, rangeOf, show, type Type } from "../check/types.js";
import { signatureOf, topicOf } from "../signatures.js";
import { attribute } from "../syntax/ast.js";
import { fail, nth, unsupported } from "../syntax/source.js";
import { decode, encode, encodeWithSelector, outputsOf, RETURN_DATA } from "./abi-codec.js";
import { FAILED_ASSERTION, OVERFLOW } from "./aborts.js";
import { truncate } from "./arithmetic.js";
import { type Builder, frozen, type Location, load, NOTHING, valued } from "./builder.js";
import { revertWith } from "./revert-data.js";
import type { Target } from "./unit.js";
import { constantValue, equal, fieldValues, hashOfString, joined, type Value } from "./values.js";
import { type Operand, op, type Word } from "./words.js";

const MAX_INDEXED_FIELDS = 3;

function fieldsOf({ builder }: Target, { shape, location }: Value): Value[] {
  const record = asKind(shape, "record");
  abiParameters(record.fields, builder.span);
  return fieldValues(record, location);
}

/** Ends the frame with the data of the last call. */
function passOn(builder: Builder, ending: "RETURN" | "REVERT"): void {
  builder.run("RETURNDATACOPY", 0, 0, op("RETURNDATASIZE"));
  builder.run(ending, 0, op("RETURNDATASIZE"));
}

/** Runs a call or a creation, and reverts with its data if it fails. */
function orRevert(builder: Builder, name: OpcodeName, ...args: Operand[]): Location {
  const outcome = builder.variable(op(name, ...args));
  builder.when(op("ISZERO", load(outcome)), () => passOn(builder, "REVERT"));
  return frozen(outcome);
}

function emitEvent(target: Target, type: Type, value: Value): void {
  const { builder, unit } = target;
  const head = headOf(type);
  const struct = head?.kind === "struct" ? head : undefined;
  const isEvent = struct && (attribute(struct, "event") || struct.fields.some((field) => attribute(field, "indexed")));
  if (!isEvent && !unit.options.dialect.emitsAnyValue)
    fail(builder.span, `\`${show(type)}\` is not an \`#[event]\` struct`);
  const fields = struct ? fieldsOf(target, value) : [value];
  const named = fields.map(({ shape }, index) => ({ name: struct?.fields[index]?.name ?? "value", shape }));
  const inputs = abiParameters(named, builder.span).map((input, index) => ({
    ...input,
    indexed: struct !== undefined && attribute(nth(struct.fields, index), "indexed") !== undefined,
  }));
  const name = struct?.name ?? "Log";
  unit.abi.set(`event ${name}${JSON.stringify(inputs)}`, { type: "event", name, inputs, anonymous: false });
  const topics = fields.flatMap((field, index): Word[] => {
    const { indexed, type: abiType } = nth(inputs, index);
    if (indexed && /^tuple|\[/.test(abiType))
      unsupported(builder.span, `indexed fields of the type \`${field.shape.name}\``);
    return !indexed ? [] : [field.shape.kind === "string" ? hashOfString(builder, field) : load(field.location)];
  });
  if (topics.length > MAX_INDEXED_FIELDS)
    fail(builder.span, `\`${name}\` has more than ${MAX_INDEXED_FIELDS} indexed fields`);
  const data = encode(
    builder,
    fields.filter((_, index) => !nth(inputs, index).indexed),
  );
  builder.run(`LOG${topics.length + 1}` as OpcodeName, ...data, topicOf(signatureOf(name, inputs)), ...topics);
}

function selectorOf({ unit }: Target, type: Type): bigint {
  const message = headOf(type);
  const { selectorOfMessage } = unit.options.dialect;
  if (message?.kind !== "struct" || !selectorOfMessage) throw new Error("Compiler fault: not a message");
  return selectorOfMessage(unit.program, message).selector;
}

/** `args` are those of the opcode, up to its input, and then a record of the function's arguments. */
function send(target: Target, opcode: OpcodeName, selector: Operand, args: readonly Value[], result: Shape): Location {
  const { builder } = target;
  const input = encodeWithSelector(builder, selector, fieldsOf(target, nth(args, -1)));
  orRevert(builder, opcode, ...args.slice(0, -1).map(({ location }) => load(location)), ...input, 0, 0);
  const outputs = outputsOf(result);
  abiParameters(outputs, builder.span);
  return joined(
    builder,
    decode(
      builder,
      outputs.map(({ shape }) => shape),
      RETURN_DATA,
    ),
  );
}

/** `args` are the value, the constructor's arguments, and for CREATE2 the salt. */
function deploy(target: Target, opcode: OpcodeName, type: Type, args: readonly Value[]): Location {
  const { builder, unit } = target;
  const contract = headOf(type);
  if (contract?.kind !== "contract") throw new Error("Compiler fault: not a contract");
  const bytes = unit.options.initCodeOf(contract, builder.span);
  const [start, size] = encode(builder, fieldsOf(target, nth(args, 1)), bytes.length);
  builder.emit({ kind: "copyData", to: start, bytes });
  return orRevert(
    builder,
    opcode,
    load(nth(args, 0).location),
    start,
    size,
    ...args.slice(2).map(({ location }) => load(location)),
  );
}

/** Comparing words would pass over an `Eq` that the program wrote for a part of the value. */
function requirePlainEquality(target: Target, whole: Type, type = whole): void {
  const {
    builder,
    unit: { program },
  } = target;
  const trait = program.modules.shared?.items.find(({ name }) => name === "Eq");
  const impl = trait?.kind === "trait" ? implFor(program, { subject: type, trait, args: [] }, builder.span) : undefined;
  if (isBuiltin(type, "StorageMap")) fail(builder.span, "a `StorageMap` cannot be compared");
  if (impl && !impl.span.source.isLibrary) {
    fail(builder.span, `\`${show(whole)}\` needs an \`impl Eq\`, since its part \`${show(type)}\` has one`);
  }
  const head = headOf(type);
  const fields = (head?.kind === "enum" ? [...head.variants.keys()] : [undefined]).flatMap(
    (variant) => program.fieldsOf(type, variant) ?? [],
  );
  for (const part of isBuiltin(type, "array") ? argsOf(type).slice(0, 1) : fields.map((field) => field.type)) {
    requirePlainEquality(target, whole, part);
  }
}

export function lowerIntrinsic(
  target: Target,
  name: string,
  typeArgs: readonly Type[],
  args: readonly Value[],
  result: Shape,
): Location {
  const { builder } = target;
  const wordAt = (index: number) => load(nth(args, index).location);
  switch (name) {
    case "to_word":
    case "string_length":
      return valued(wordAt(0));
    case "from_word":
      return valued(truncate(wordAt(0), asKind(result, "scalar")));
    case "largest":
      return valued(rangeOf(asKind(result, "scalar"))[1]);
    case "zeroed":
      return constantValue(builder, [], result.words);
    case "is_blank": {
      const { shape, location } = nth(args, 0);
      return valued(equal(builder, shape.words, location, NOTHING));
    }
    case "slot_of":
      return valued(nth(args, 0).location.at);
    case "probes_entries":
      return valued(Number(target.unit.program.probesEntries));
    case "sstore":
      builder.run("SSTORE", wordAt(0), wordAt(1));
      return NOTHING;
    case "string_hash":
      return valued(hashOfString(builder, nth(args, 0)));
    case "equal":
      requirePlainEquality(target, nth(typeArgs, 0));
      return valued(equal(builder, nth(args, 0).shape.words, nth(args, 0).location, nth(args, 1).location));
    case "call_message":
      return send(target, "CALL", selectorOf(target, nth(typeArgs, 0)), args, result);
    case "static_message":
      return send(target, "STATICCALL", selectorOf(target, nth(typeArgs, 0)), args, result);
    case "delegate_message":
      return send(target, "DELEGATECALL", selectorOf(target, nth(typeArgs, 0)), args, result);
    case "call_selector":
      return send(target, "CALL", wordAt(0), args.slice(1), result);
    case "deploy":
      return deploy(target, "CREATE", nth(typeArgs, 0), args);
    case "deploy_salted":
      return deploy(target, "CREATE2", nth(typeArgs, 0), args);
    case "pay":
      orRevert(builder, "CALL", op("GAS"), wordAt(0), wordAt(1), 0, 0, 0, 0);
      return NOTHING;
    case "forward": {
      // The calldata goes above the frame, where only routines that are not running have variables.
      const callee = builder.save(wordAt(0));
      const { at } = builder.reserve(1);
      builder.run("CALLDATACOPY", at, 0, op("CALLDATASIZE"));
      builder.store({ space: "memory", at }, op("DELEGATECALL", op("GAS"), callee, at, op("CALLDATASIZE"), 0, 0));
      builder.when(load({ space: "memory", at }), () => passOn(builder, "RETURN"));
      passOn(builder, "REVERT");
      return NOTHING;
    }
    case "emit_event":
      emitEvent(target, nth(typeArgs, 0), nth(args, 0));
      return NOTHING;
    case "revert_with":
      revertWith(target, nth(typeArgs, 0), nth(args, 0));
      return NOTHING;
    case "fail_assertion":
    case "overflow":
      builder.abort(name === "overflow" ? OVERFLOW : FAILED_ASSERTION);
      return NOTHING;
  }
  const opcode = name.toUpperCase();
  if (!(opcode in OPCODES)) throw new Error(`Compiler fault: no intrinsic named ${name}`);
  return valued(op(opcode as OpcodeName, ...args.map(({ location }) => load(location))));
}
