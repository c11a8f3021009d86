import { Command, Option } from "commander";
import { InputError, packageVersion, UsageError, warnOfSetup } from "../../support/index.js";
import { withExamples } from "../run-program.js";
import { type CommonFlags, collect, runWithFlags, withCommonFlags } from "./flags.js";

function directCommand(): Command {
  const command = new Command("direct")
    .description("Run fixtures on clients' test runners, or on the built-in VM.")
    .option(
      "--bin <binary>",
      "geth, revme, eels, ethereumjs, or the path of a client's test binary (repeatable)",
      collect,
    )
    .addOption(
      new Option("--compiled-tier <mode>", "when the built-in VM compiles code to WebAssembly (default: auto)")
        .choices(["auto", "off", "always"])
        .conflicts("bin"),
    )
    .action((flags: CommonFlags & { bin?: string[] }) =>
      runWithFlags(flags, "state, blockchain or transaction fixtures", async (options) => {
        const { consumeDirect } = await import("../../consume/direct/consume-direct.js");
        return consumeDirect(flags.bin ?? [], options);
      }),
    );
  return withExamples(
    withCommonFlags(command),
    "consume direct --input fixtures-out",
    "consume direct --input fixtures.tar.gz --bin geth --bin revme --fork Prague --html report.html",
    "consume direct --bin ./build/bin/evm -k 'eip7702 and not blockchain_test'",
  );
}

function nodeOption(): Option {
  return new Option("--bin <binary>", "the geth node to start; for engine, also builtin, the built-in VM").default(
    "geth",
  );
}

function engineCommand(): Command {
  const command = new Command("engine")
    .description("Send engine fixtures to a full node through the engine API.")
    .addOption(nodeOption())
    .addOption(new Option("--engine-url <url>", "use a node that is already running").conflicts("bin"))
    .option("--jwt-secret <file>", "that node's secret: its file, or 64 hex digits")
    .action((flags: CommonFlags & { bin: string; engineUrl?: string; jwtSecret?: string }) => {
      const { bin, engineUrl: url, jwtSecret } = flags;
      if ((url === undefined) !== (jwtSecret === undefined))
        throw new UsageError("--engine-url and --jwt-secret go together");
      return runWithFlags(flags, "engine fixtures", async (options) => {
        const { consumeEngine, consumeEngineAt } = await import("../../consume/node/consume-node.js");
        if (url === undefined || jwtSecret === undefined) return consumeEngine(bin, options);
        return consumeEngineAt({ url, jwtSecret }, options);
      });
    });
  return withExamples(
    withCommonFlags(command),
    "consume engine --input fixtures-out --fork Prague",
    "consume engine --input one-group.json --engine-url http://127.0.0.1:8551 --jwt-secret jwt.hex",
  );
}

function rlpCommand(): Command {
  const command = new Command("rlp")
    .description("Import the blocks of blockchain fixtures into a full node.")
    .addOption(nodeOption())
    .action((flags: CommonFlags & { bin: string }) =>
      runWithFlags(flags, "blockchain fixtures", async (options) => {
        const { consumeRlp } = await import("../../consume/node/consume-node.js");
        return consumeRlp(flags.bin, options);
      }),
    );
  return withExamples(withCommonFlags(command), "consume rlp --input fixtures-out --junit rlp.xml");
}

function syncCommand(): Command {
  const command = new Command("sync")
    .description("Send sync fixtures to one geth node, and have a second fetch the chain from it, on loopback.")
    .addOption(nodeOption())
    .action((flags: CommonFlags & { bin: string }) =>
      runWithFlags(flags, "sync fixtures", async (options) => {
        const { consumeSync } = await import("../../consume/node/consume-node.js");
        return consumeSync(flags.bin, options);
      }),
    );
  return withExamples(withCommonFlags(command), "consume sync --input fixtures-out --fork Osaka");
}

/** Most fixtures need nothing from the config file, so a broken one does not stop the run. */
async function loadUsersForks(): Promise<void> {
  try {
    await (await import("../../project/project.js")).loadConfig();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnOfSetup(`${error.message}\nThe forks of that file are not known.`);
  }
}

export function consumeProgram(): Command {
  const program = new Command("consume").description("Run fixtures on Ethereum clients.").version(packageVersion());
  program.hook("preAction", loadUsersForks);
  for (const subcommand of [directCommand, engineCommand, rlpCommand, syncCommand]) program.addCommand(subcommand());
  return withExamples(program, "consume direct --input fixtures-out --bin geth", "consume engine --help");
}
