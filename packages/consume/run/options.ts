import type { CompiledTierMode } from "../../vm/index.js";
import type { Selection } from "../cases/cases.js";

/** What `direct`, `engine` and `rlp` have in common. */
export interface RunOptions {
  /** A folder, a file or an archive. */
  input: string;
  selection: Omit<Selection, "formats">;
  /** How many clients or workers run at once. */
  workers: number;
  /** The limit for one case, in seconds. */
  timeout: number;
  /** Users' YAML files, or folders of them. */
  reasons?: string;
  expectedFailures?: string;
  /** Whether a wrong or unmapped reason for a rejection fails the case, or only warns. */
  strictReasons: boolean;
  /** How many failures to run again with traces. */
  maxTraces: number;
  /** Where to keep those failures' fixtures and traces. */
  dumpDir?: string;
  /** For the built-in VM. */
  compiledTier?: CompiledTierMode;
}
