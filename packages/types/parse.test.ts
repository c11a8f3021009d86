import { expect, it } from "vitest";
import { checkKeys, decodeText } from "../support/index.js";
import { TransactionException } from "./exceptions.js";
import { parseAddress, parseBytes, parseQuantity } from "./parse.js";

it("reads quantities in every allowed form", () => {
  expect([7n, 7, "0x07", "0X7", "7"].map((value) => parseQuantity(value, "value"))).toEqual(Array(5).fill(7n));
});

it.each([
  [1e18, "write a bigint, such as 10n ** 18n"],
  [-1, "non-negative"],
  [1.5, "an integer"],
  ["0xg", "an integer"],
  [2n ** 64n, "at most 64 bits"],
  [undefined, "missing"],
])("refuses the quantity %s, naming the field", (value, cause) => {
  expect(() => parseQuantity(value, "tx.nonce", 64)).toThrow(
    new RegExp(`^tx\\.nonce: .*${cause.replaceAll("*", "\\*")}`),
  );
});

it.each(["0x1", "0x0g", "0x00 ", "0x\u0130\u0130", 5])("refuses %j as bytes", (value) => {
  expect(() => parseBytes(value, "data")).toThrow("data: expected hex bytes");
});

it("reads an address in any case, with or without 0x", () => {
  expect(parseAddress("AB".repeat(20), "to")).toBe(`0x${"ab".repeat(20)}`);
  expect(() => parseAddress("0xab", "to")).toThrow("to: expected 20 bytes of hex");
});

it("suggests the nearest key or exception", () => {
  expect(() => checkKeys({ gaslimit: 1 }, ["gasLimit", "gasPrice"], "tx")).toThrow('Did you mean "gasLimit"?');
  expect(() => Reflect.get(TransactionException, "NONCE_IS_MAXX")).toThrow('Did you mean "NONCE_IS_MAX"?');
});

it("decodes UTF-8 and UTF-16, with or without a byte-order mark", () => {
  const utf16 = (text: string) => Buffer.from(text, "utf16le");
  const files = [
    Buffer.from("\ufeff{é}"),
    utf16("\ufeff{é}"),
    utf16("{é}"),
    utf16("\ufeff{é}").swap16(),
    utf16("{é}").swap16(),
  ];
  expect(files.map(decodeText)).toEqual(Array(5).fill("{é}"));
});
