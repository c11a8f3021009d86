import { inspect } from "node:util";
import { type Command, CommanderError } from "commander";
import { hiding, InputError, messageOf, secretsOfArguments, UsageError } from "../support/index.js";

/** A key that lands in the wrong place on the command line would be quoted as a bad flag, value or path. */
function withoutSecrets(message: string): string {
  return hiding(secretsOfArguments(process.argv.slice(2)))(message);
}

function takeOverErrors(command: Command): void {
  command.exitOverride().configureOutput({
    // The value of a mistyped flag may be a secret of any shape.
    outputError: (text, write) => write(withoutSecrets(text.replace(/(unknown option '[^=']*)=.*'/s, "$1'"))),
  });
  command.commands.forEach(takeOverErrors);
}

/** A reader such as `head` may leave early. The command still finishes, so its files and exit code stay right. */
function ignoreClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code !== "EPIPE") throw error;
}

/** Parses the command line and runs it. Exit codes: 1 for bad input or a failure, 2 for wrong usage. */
export async function runProgram(program: Command): Promise<void> {
  takeOverErrors(program);
  for (const stream of [process.stdout, process.stderr]) stream.on("error", ignoreClosedPipe);
  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
      return;
    }
    // Only a fault of our own deserves a stack trace.
    const isExpected = error instanceof InputError || (error instanceof Error && "syscall" in error);
    console.error(withoutSecrets(isExpected ? `error: ${messageOf(error)}` : inspect(error)));
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}

/** Ends a command's `--help` with examples. */
export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText("after", `\nExamples:\n${examples.map((example) => `  ${example}`).join("\n")}`);
}
