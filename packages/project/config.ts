/** What `evmfill.config.ts` may export. */
import type { ForkName } from "../forks/index.js";
import {
  badValue,
  checkKeys,
  parseBoolean,
  parseList,
  parseObject,
  parseOptional,
  parseString,
} from "../support/index.js";
import { parseQuantity, type Quantity } from "../types/index.js";

/** Defaults for a project. A flag overrides each. */
export interface Config {
  /** The folder of tests, from the project's root. The default is `tests`. */
  readonly fillerPath?: string;
  /** The forks to fill when no flag names any. The default is every deployed fork. */
  readonly forks?: readonly ForkName[];
  readonly chainId?: Quantity;
  readonly blockGasLimit?: Quantity;
  /** Seconds that one case may take. */
  readonly timeout?: number;
  /** Makes every warning of a fill a failure. */
  readonly strict?: boolean;
  /** Goes before a test file's path in `_info.url`, such as `https://example.org/tests/blob/v1.0/`. */
  readonly sourceUrl?: string;
}

let active: ParsedConfig | undefined;

/** Checks the default export of `evmfill.config.ts`, and gives it its type. */
export function defineConfig(config: Config): Config {
  active = parseConfig(config);
  return config;
}

/** The config as plain vitest knows it, where the file is a setup file and nothing reads its export. */
export function activeConfig(): ParsedConfig {
  return active ?? parseConfig({});
}

function parseSeconds(value: unknown, field: string): number {
  if (typeof value !== "number" || !(value > 0)) throw badValue(field, "a positive number of seconds", value);
  return value;
}

const parse64Bits = (value: unknown, field: string) => parseQuantity(value, field, 64);

export function parseConfig(value: unknown) {
  const config = parseObject(value, "config");
  const parsed = {
    fillerPath: parseOptional(config.fillerPath, "fillerPath", parseString),
    forks: parseOptional(config.forks, "forks", (forks, field) => parseList(forks, field, parseString)),
    chainId: parseOptional(config.chainId, "chainId", parse64Bits),
    blockGasLimit: parseOptional(config.blockGasLimit, "blockGasLimit", parse64Bits),
    timeout: parseOptional(config.timeout, "timeout", parseSeconds),
    strict: parseOptional(config.strict, "strict", parseBoolean),
    sourceUrl: parseOptional(config.sourceUrl, "sourceUrl", parseString),
  };
  checkKeys(config, Object.keys(parsed), "config");
  return parsed;
}

export type ParsedConfig = ReturnType<typeof parseConfig>;
