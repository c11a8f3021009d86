/** The notations in which fillers write code and calldata. */
import { compileLll, compileSolidity, compileYul, parseEvmVersion, SourceError } from "../../lang/index.js";
import { didYouMean, InputError } from "../../support/index.js";
import { EMPTY_BYTES } from "../../types/index.js";
import { encodeAbiCall } from "./abi-notation.js";
import type { Field, Position } from "./field.js";
import { parseHexBytes, quoted } from "./scalars.js";
import { expandTags, type TagResolver } from "./tags.js";

const LABEL = /^\s*:label\s+(\S+)/;
/** `:yul`, an EVM version, and a further word that turns the optimiser off. */
const YUL_HEADER = /^\s*:yul(?:[ \t]+(?!object\b)(\w+))?(?:[ \t]+(?!object\b)(\w+))?/;
const SOLIDITY_VERSION = /RETESTETH_SOLC_EVM_VERSION=(\w+)/;
const NOTATIONS = [":raw", ":abi", ":yul", ":solidity", ":label"];

export interface CodeContext {
  readonly tags: TagResolver;
  /** The test's `solidity` section. */
  readonly solidity?: Field;
}

export function labelOf(field: Field): string | undefined {
  return LABEL.exec(field.text)?.[1];
}

/** Blanks out a prefix, so that a compiler's lines and columns still count from the start of the field. */
function without(text: string, prefix: RegExp): string {
  return text.replace(prefix, (match) => match.replace(/\S/g, " "));
}

/** Where a place in a field's text is in the file: exact for a `|` block or a single line without escapes. */
function positionInFile(field: Field, { line, column }: Position): Position | undefined {
  const written = field.source.text.slice(field.node.at, field.node.end);
  const start = field.position;
  if (!written.startsWith("|")) {
    const indent = written.indexOf(field.text);
    return line === 1 && indent >= 0 ? { line: start.line, column: start.column + indent + column - 1 } : undefined;
  }
  const inFile = written.split(/\r?\n/)[line];
  const inText = field.text.split("\n")[line - 1] ?? "";
  if (inFile === undefined) return undefined;
  return { line: start.line + line, column: Math.max(0, inFile.length - inText.length) + column };
}

function compileField<T>(field: Field, compile: (text: string) => T): T {
  return field.read((text) => {
    try {
      return compile(text);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      const position = positionInFile(field, error);
      throw position ? field.error(`${error.language}: ${error.reason}`, position) : error;
    }
  });
}

function solidityContracts(source: string): Map<string, Uint8Array> {
  const version = SOLIDITY_VERSION.exec(source)?.[1];
  return compileSolidity(source, version === undefined ? undefined : parseEvmVersion(version));
}

function onlyContract(source: string): Uint8Array {
  const [code, ...others] = solidityContracts(source).values();
  if (code && others.length === 0) return code;
  throw new InputError("Solidity in a code field must hold one contract; put several in the test's solidity section");
}

function namedContract(name: string, { solidity, tags }: CodeContext): Uint8Array {
  if (!solidity) throw new InputError(`:solidity ${name} needs a solidity section in the test`);
  const contracts = compileField(solidity, (source) => solidityContracts(expandTags(source, tags)));
  const code = contracts.get(name);
  if (code) return code;
  throw new InputError(`the solidity section has no contract ${quoted(name)}.${didYouMean(name, contracts.keys())}`);
}

function yulCode(text: string): Uint8Array {
  const [, version, extraWord] = YUL_HEADER.exec(text) ?? [];
  const evmVersion = version === undefined ? undefined : parseEvmVersion(version);
  return compileYul(without(text, YUL_HEADER), { evmVersion, optimize: extraWord === undefined });
}

/** Hex that may be spread over lines, with spaces, dashes and `#` comments. */
function rawBytes(text: string, tags: TagResolver): Uint8Array {
  const expanded = expandTags(text.replace(/#.*/g, ""), tags, "");
  return parseHexBytes(expanded.replace(/[\s-]+/g, ""));
}

function compile(text: string, context: CodeContext): Uint8Array {
  const { tags } = context;
  const start = text.trimStart();
  if (start === "") return EMPTY_BYTES;
  if (/^0x/i.test(start)) return rawBytes(start, tags);
  const notation = /^:\w*/.exec(start)?.[0];
  const rest = start.slice(notation?.length).trim();
  switch (notation) {
    case ":raw":
      return rawBytes(rest, tags);
    case ":abi":
      return encodeAbiCall(expandTags(rest, tags));
    case ":yul":
      return yulCode(expandTags(text, tags));
    case ":solidity":
      return namedContract(rest, context);
    case ":label":
      throw new InputError(":label takes a name, and comes once, at the start");
    case undefined:
      break;
    default:
      throw new InputError(`unknown notation "${notation}".${didYouMean(notation, NOTATIONS)}`);
  }
  if (start.includes("pragma solidity")) return onlyContract(expandTags(text, tags));
  if (/^[{(;]/.test(start)) return compileLll(expandTags(text, tags));
  throw new InputError(`expected 0x and hex, LLL in { }, or one of ${NOTATIONS.join(", ")}; got ${quoted(start)}`);
}

export function readCode(field: Field, context: CodeContext): Uint8Array {
  return compileField(field, (text) => compile(without(text, LABEL), context));
}
