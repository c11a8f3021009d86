import { sep } from "node:path";
import { inspect, stripVTControlCharacters } from "node:util";
import { packagePath } from "../support/index.js";

const MAX_FRAMES = 4;

interface ErrorLike {
  readonly name?: unknown;
  readonly message?: unknown;
  readonly stack?: unknown;
}

/**
 * An error's message and the lines of the user's code that led to it. Errors that crossed a thread are plain objects,
 * and a test may throw anything.
 */
export function describeError(error: unknown, root: string): string {
  const { name, message, stack }: ErrorLike = typeof error === "object" && error !== null ? error : {};
  if (typeof message !== "string") return `threw ${inspect(error, { depth: 1 })}`;
  const label =
    typeof name === "string" && /^(Type|Range|Reference|Syntax|Assertion)Error$/.test(name) ? `${name}: ` : "";
  const dist = packagePath("dist");
  const places = String(stack ?? "")
    .replace(message, "")
    .split("\n")
    .flatMap((line) => /^\s+at (?:.*?\()?(?:async )?(?:file:\/\/)?(.+:\d+:\d+)\)?$/.exec(line)?.[1] ?? [])
    .filter((place) => !place.startsWith(dist) && !/^node:|node_modules|<anonymous>/.test(place));
  const lines = [...new Set(places)].slice(0, MAX_FRAMES).map((place) => `  at ${place}`);
  return stripVTControlCharacters([label + message.trimEnd(), ...lines].join("\n")).replaceAll(root + sep, "");
}
