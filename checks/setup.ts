import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** One folder for all checks of a run, so that each corpus set is unpacked, and the suite filled, only once. */
export default function setup(): () => void {
  const folder = mkdtempSync(join(tmpdir(), "evmfill-checks-"));
  process.env.EVMFILL_CHECKS_FOLDER = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
