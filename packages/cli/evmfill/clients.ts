import { Command } from "commander";
import {
  cachedBinary,
  type InstallableClient,
  installClient,
  installedVersion,
  isInstallable,
  PINNED_VERSIONS,
} from "../../clients/index.js";
import { didYouMean, formatTable, InputError, UsageError } from "../../support/index.js";
import { withExamples } from "../run-program.js";

const CLIENTS = Object.keys(PINNED_VERSIONS) as InstallableClient[];

function parseClient(name: string): InstallableClient {
  if (isInstallable(name)) return name;
  throw new UsageError(`unknown client "${name}".${didYouMean(name, CLIENTS)} Known clients: ${CLIENTS.join(", ")}.`);
}

async function list(): Promise<void> {
  const rows = CLIENTS.map(async (client) => {
    const version = await installedVersion(client);
    return [client, `v${PINNED_VERSIONS[client]}`, ...(version ? [`v${version}`, cachedBinary(client)] : ["no", ""])];
  });
  console.log(formatTable(["Client", "Pinned", "Installed", "Binary"], await Promise.all(rows)));
}

async function install(names: string[], { force }: { force?: boolean }): Promise<void> {
  for (const client of names.map(parseClient)) {
    try {
      const state = (await installClient(client, force)) ? "is now installed" : "is already installed";
      console.log(`${client} v${PINNED_VERSIONS[client]} ${state}: ${cachedBinary(client)}`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // A missing toolchain should not hold up the other clients.
      console.error(`error: ${error.message}`);
      process.exitCode = 1;
    }
  }
}

export function clientsCommand(): Command {
  const command = new Command("clients").description("Install and list the clients that --bin finds by name.");
  const listing = command
    .command("list", { isDefault: true })
    .description("Show the pinned and the installed versions.")
    .action(list);
  const installing = command
    .command("install")
    .description("Install pinned versions into the user's cache, with go, cargo, pip and npm.")
    .argument("<clients...>", CLIENTS.join(", "))
    .option("--force", "install again even if the pinned version is there")
    .action(install);
  withExamples(listing, "evmfill clients list");
  withExamples(installing, "evmfill clients install ethereumjs", "evmfill clients install geth revme eels");
  return withExamples(command, "evmfill clients", "evmfill clients install geth revme eels");
}
