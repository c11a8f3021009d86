/** The cases that a client is known to fail, and why. */

import { parsePatterns, readYamlFile, shippedFile, userFile } from "../../clients/index.js";
import { findFork, getFork } from "../../forks/index.js";
import {
  checkKeys,
  InputError,
  inContext,
  parseList,
  parseObject,
  parseOptional,
  parseString,
} from "../../support/index.js";
import type { CaseLabel } from "../cases/cases.js";

export interface ExpectedFailure {
  reason: string;
  covers(label: CaseLabel): boolean;
  /** Whether this is the failure that was meant, and not another one of the same case. */
  explains(message: string): boolean;
}

function parseForks(value: unknown, field: string): string[] {
  const parseFork = (name: unknown, at: string) => inContext(at, () => getFork(parseString(name, "fork")).name());
  return parseList(Array.isArray(value) ? value : [value], field, parseFork);
}

function parseEntry(value: unknown, field: string): ExpectedFailure {
  const entry = parseObject(value, field);
  checkKeys(entry, ["id", "fork", "format", "message", "reason"], field);
  const [id, format, message] = ["id", "format", "message"].map((key) =>
    parseOptional(entry[key], `${field}.${key}`, parsePatterns),
  );
  const forks = parseOptional(entry.fork, `${field}.fork`, parseForks);
  if (!id && !forks) throw new InputError(`${field}: give an id or a fork, or it would cover every case`);
  return {
    reason: parseString(entry.reason, `${field}.reason`).trim(),
    covers: (label) =>
      (id?.(label.id) ?? true) &&
      (format?.(label.format) ?? true) &&
      (forks?.includes(findFork(label.fork)?.name() ?? label.fork) ?? true),
    explains: message ?? (() => true),
  };
}

/** @param override A user's file, or folder of files, to read in place of the shipped one. */
export function loadExpectedFailures(client: string, override?: string): ExpectedFailure[] {
  const path = userFile(override, client) ?? shippedFile("expected-failures", client);
  return path === undefined ? [] : parseList(readYamlFile(path) || [], path, parseEntry);
}
