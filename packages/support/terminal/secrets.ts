/** Keeps access keys and private keys out of messages. */
import { unescape as percentDecoded } from "node:querystring";

const HIDDEN = "[hidden]";
/** A shorter secret, like the `eth` of a path, is hidden only as a whole word. */
const DISTINCTIVE_LENGTH = 8;
const SHORTEST_SECRET = 3;

/** Whatever follows a URL's origin or precedes its host, in each spelling in which a server may quote it. */
export function secretsOfUrl({ pathname, search, hash, username, password }: URL): string[] {
  const values = search.split(/[?&]/).map((pair) => pair.slice(pair.indexOf("=") + 1));
  const parts = [...pathname.split("/"), ...values, hash.slice(1), username, password];
  const basicAuth = username || password ? [Buffer.from(percentDecoded(`${username}:${password}`))] : [];
  return [
    ...parts.flatMap((part) => [part, percentDecoded(part), encodeURIComponent(percentDecoded(part))]),
    ...basicAuth.map((bytes) => bytes.toString("base64")),
  ];
}

/** The keys of URLs, and whatever looks like a private key, even one with a few slips in it. */
export function secretsOfArguments(args: readonly string[]): string[] {
  return args.flatMap((arg) => {
    const address = /[a-z]+:\/\/.*/i.exec(arg)?.[0] ?? "";
    const words = arg.match(/[0-9a-z]{56,}/gi) ?? [];
    const keys = words.filter((word) => word.length <= 72 && word.replace(/[0-9a-f]/gi, "").length <= 6);
    return [...keys, ...(URL.canParse(address) ? secretsOfUrl(new URL(address)) : [])];
  });
}

/** Gives a function that hides the secrets in a text, and any telling piece of one that was cut short. */
export function hiding(secrets: readonly string[]): (text: string) => string {
  const longestFirst = secrets.filter(({ length }) => length >= SHORTEST_SECRET).sort((a, b) => b.length - a.length);
  if (longestFirst.length === 0) return (text) => text;
  const patterns = longestFirst.map((secret) => {
    const literal = secret.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    return secret.length < DISTINCTIVE_LENGTH ? `(?<!\\w)${literal}(?!\\w)` : literal;
  });
  const whole = new RegExp(patterns.join("|"), "gi");
  const word = new RegExp(`[0-9a-z]{${DISTINCTIVE_LENGTH},}`, "gi");
  const all = longestFirst.join("\n").toLowerCase();
  return (text) =>
    text.replace(whole, HIDDEN).replace(word, (piece) => (all.includes(piece.toLowerCase()) ? HIDDEN : piece));
}
