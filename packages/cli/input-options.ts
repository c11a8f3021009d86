import { InvalidArgumentError, Option } from "commander";

/** What any command takes as its fixtures. */
export const INPUT_KINDS = "a folder, a fixture file, a .tar.gz, a URL, or a release such as tests@v21.0.3 or latest";

export function sha256Option(): Option {
  return new Option("--sha256 <hex>", "the checksum that the input must have").argParser((text) => {
    if (!/^(0x)?[0-9a-f]{64}$/i.test(text)) throw new InvalidArgumentError("Expected 64 hex digits.");
    return text.slice(-64).toLowerCase();
  });
}

/** Downloads a URL or a release, unless the cache has it, and gives its path. */
export async function localInput(input: string, sha256?: string): Promise<string> {
  return (await import("../fixtures/remote/local-input.js")).localInput(input, sha256);
}
