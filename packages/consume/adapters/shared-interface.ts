/**
 * The interface that clients' block and engine runners share: fixture files in, a JSON list of
 * `{name, pass, rejections}` out. A runner passes a rejection whatever its reason, so comparing that is up to us.
 */
import { type FormatRunner, listedVerdicts } from "./adapter.js";

/** @param command What goes before the file. */
export function sharedRunner<Kind>(...command: string[]): FormatRunner<Kind> {
  return { batchSize: 64, args: (file) => [...command, file], read: ({ stdout }) => listedVerdicts(stdout) };
}

/** EEST tells a block runner that has the interface by this flag in its help. */
export function hasSharedInterface(help: string): boolean {
  return help.includes("--bal-sequential");
}
