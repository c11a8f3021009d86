import { createInterface } from "node:readline";
import type { BlockchainFixture, StateFixture } from "../packages/fixtures/index.js";
import { messageOf, readJsonFile } from "../packages/support/index.js";

export type RunnableFixture = StateFixture | BlockchainFixture;

/** Speaks the batch mode of geth's `evm`: a file name a line comes in, and a JSON list of results goes out. */
export async function serve(run: (fixture: RunnableFixture) => void | Promise<void>): Promise<void> {
  for await (const path of createInterface({ input: process.stdin })) {
    const results = [];
    for (const fixture of Object.values(readJsonFile(path) as Record<string, RunnableFixture>)) {
      try {
        await run(fixture);
        results.push({ pass: true });
      } catch (error) {
        results.push({ pass: false, error: messageOf(error) });
      }
    }
    console.log(JSON.stringify(results, null, 2));
  }
}
