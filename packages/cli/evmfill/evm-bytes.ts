import { Command } from "commander";
import { decodeText, readFileBytes, readTextFile, UsageError } from "../../support/index.js";
import { parseBytes } from "../../types/index.js";
import { withExamples } from "../run-program.js";

interface Flags {
  readonly assembly?: boolean;
}

const STANDARD_INPUT = "-";

async function readStandardInput(): Promise<Uint8Array> {
  const { buffer } = await import("node:stream/consumers");
  return buffer(process.stdin);
}

function parseHexText(text: string, source: string): Uint8Array {
  return parseBytes(text.replace(/\s+/g, ""), source);
}

/** Each form of input, by the word that comes before it. A lone argument is a hex string. */
const READERS: Record<string, (input: string) => Promise<Uint8Array>> = {
  "hex-string": async (input) =>
    input === STANDARD_INPUT
      ? parseHexText(decodeText(await readStandardInput()), "standard input")
      : parseHexText(input, "bytecode"),
  "hex-file": async (path) => parseHexText(readTextFile(path), path),
  "binary-file": async (path) => (path === STANDARD_INPUT ? readStandardInput() : readFileBytes(path)),
};

async function run(first: string, second: string | undefined, flags: Flags): Promise<void> {
  const isForm = Object.hasOwn(READERS, first);
  if (isForm !== (second !== undefined)) {
    throw new UsageError(`give hex, or one of ${Object.keys(READERS).join(", ")} followed by its input`);
  }
  const code = await READERS[isForm ? first : "hex-string"]?.(second ?? first);
  const { toAssembly, toDsl } = await import("../../lang/dsl/disassembler.js");
  if (code) console.log(flags.assembly ? toAssembly(code) : toDsl(code));
}

export function evmBytesCommand(): Command {
  const command = new Command("evm-bytes")
    .description("print bytecode as Op expressions that assemble to the same bytes, or as assembly")
    .argument("<hex|form>", "the bytecode in hex, - for standard input, or one of hex-string, hex-file, binary-file")
    .argument("[input]", "the string or file for that form")
    .option("-a, --assembly", "print one instruction a line, with its offset")
    .action(run);
  return withExamples(
    command,
    "evmfill evm-bytes 0x604260005260206000f3",
    "evmfill evm-bytes --assembly hex-file out/Token/Token.bin",
    "evmfill evm-bytes binary-file contract.evm",
  );
}
