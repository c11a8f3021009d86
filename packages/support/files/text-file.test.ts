import { expect, it } from "vitest";
import { decodeText, lineInCodePage } from "./text-file.js";

it.each(["utf8", "utf16le"] as const)("reads a lone CR as a line end in %s", (encoding) => {
  expect(decodeText(Buffer.from("a\rb\r\nc\r", encoding))).toBe("a\nb\r\nc\n");
});

it("finds the first line that is in a code page", () => {
  const text = "a\r\nb\rcaf\u00e9\n\u00e9";
  expect(lineInCodePage(Buffer.from(text, "latin1"))).toBe(3);
  expect(lineInCodePage(Buffer.from(`${text}\ufffd`))).toBeUndefined();
  expect(lineInCodePage(Buffer.from(text, "utf16le"))).toBeUndefined();
});
