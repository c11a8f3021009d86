import { isUtf8 } from "node:buffer";
import { detectEncoding } from "../../support/index.js";

interface EditableText {
  /** Without a byte-order mark. */
  readonly text: string;
  /** Encodes a changed text as the original was, so that no other byte changes. */
  encode(text: string): Uint8Array;
}

const BYTE_ORDER_MARK = "\uFEFF";

export function openText(bytes: Uint8Array): EditableText {
  const detected = detectEncoding(bytes);
  // Latin-1 keeps every byte of a file that is in some legacy code page.
  const encoding = detected !== "utf-8" && bytes.length % 2 === 0 ? "utf16le" : isUtf8(bytes) ? "utf8" : "latin1";
  const inOrder = (buffer: Buffer) => (detected === "utf-16be" && encoding === "utf16le" ? buffer.swap16() : buffer);
  const decoded = inOrder(Buffer.from(bytes)).toString(encoding);
  const mark = decoded.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
  return { text: decoded.slice(mark.length), encode: (text) => inOrder(Buffer.from(mark + text, encoding)) };
}
