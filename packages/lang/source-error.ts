import { InputError } from "../support/index.js";

/** A fault at a known place in LLL, Yul or Solidity text. A file that embeds the text can restate the place. */
export class SourceError extends InputError {
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;

  constructor(
    readonly language: string,
    source: string,
    offset: number,
    readonly reason: string,
  ) {
    const lines = source.slice(0, offset).split("\n");
    const column = (lines.at(-1)?.length ?? 0) + 1;
    super(`${language}, line ${lines.length}, column ${column}: ${reason}`);
    this.line = lines.length;
    this.column = column;
  }
}
