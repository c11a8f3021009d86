/** Maps the messages with which a client rejects transactions and blocks to exception names. */

import { parseObject } from "../support/index.js";
import { type ExceptionName, parseExceptionName } from "../types/index.js";
import { type Pattern, parsePatterns, readYamlFile, shippedFile, userFile } from "./client-data.js";

/** The exceptions that a message may stand for: none if it is unmapped, several if the client does not tell them apart. */
export type ReasonMapper = (message: string) => ExceptionName[];

function readReasons(path: string | undefined): [ExceptionName, Pattern][] {
  if (path === undefined) return [];
  return Object.entries(parseObject(readYamlFile(path) ?? {}, path)).map(([name, patterns]) => [
    parseExceptionName(name, path),
    parsePatterns(patterns, `${path}: ${name}`),
  ]);
}

/**
 * @param client A client without a file in `assets/reasons` has only the reasons that `override` gives.
 * @param override A user's file, or folder of files. Each exception in it replaces the shipped entry.
 */
export function loadReasons(client: string, override?: string): ReasonMapper {
  const reasons = new Map([...readReasons(shippedFile("reasons", client)), ...readReasons(userFile(override, client))]);
  return (message) => [...reasons].filter(([, matches]) => matches(message)).map(([name]) => name);
}
