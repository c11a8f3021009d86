import { type Command, CommanderError } from "commander";
import { InputError, messageOf, UsageError } from "../../types/index.js";

function throwInsteadOfExiting(command: Command): void {
  command.exitOverride();
  command.commands.forEach(throwInsteadOfExiting);
}

/** A reader such as `head` may leave early. The command still finishes, so its files and exit code stay right. */
function ignoreClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code !== "EPIPE") throw error;
}

/** Parses the command line and runs it. Exit codes: 1 for bad input or a failure, 2 for wrong usage. */
export async function runProgram(program: Command): Promise<void> {
  throwInsteadOfExiting(program);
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
    console.error(isExpected ? `error: ${messageOf(error)}` : error);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}

/** Ends a command's `--help` with examples. */
export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText("after", `\nExamples:\n${examples.map((example) => `  ${example}`).join("\n")}`);
}
