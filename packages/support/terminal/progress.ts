import { isTerminal, type OutputStream } from "./style.js";

const BAR_WIDTH = 24;
const REDRAW_MS = 100;
const PLAIN_LINE_MS = 10_000;
const CLEAR_LINE = "\r\x1b[2K";

/** Progress on standard error: a bar on a terminal, and elsewhere a plain line every ten seconds. */
export class Progress {
  private done = 0;
  private status = "";
  private shownAt: number;
  private isBarVisible = false;

  /** @param total The amount of work in any unit. It may be raised as more work is found. */
  constructor(
    private readonly label: string,
    public total: number,
    private readonly stream: OutputStream = process.stderr,
  ) {
    this.shownAt = isTerminal(stream) ? 0 : Date.now();
  }

  advance(amount = 1, status = this.status): void {
    this.done += amount;
    this.status = status;
    if (Date.now() - this.shownAt >= (isTerminal(this.stream) ? REDRAW_MS : PLAIN_LINE_MS)) this.show();
  }

  /** Prints a line without tearing the bar. */
  log(line: string, stream: OutputStream = this.stream): void {
    const wasVisible = this.isBarVisible;
    this.finish();
    stream.write(`${line}\n`);
    if (wasVisible) this.show();
  }

  /** Takes the bar away. */
  finish(): void {
    if (this.isBarVisible) this.stream.write(CLEAR_LINE);
    this.isBarVisible = false;
  }

  private show(): void {
    this.shownAt = Date.now();
    const fraction = this.total > 0 ? Math.min(1, this.done / this.total) : 0;
    const text = `${Math.floor(100 * fraction)}% ${this.status}`.trimEnd();
    if (!isTerminal(this.stream)) {
      this.stream.write(`${this.label}: ${text}\n`);
      return;
    }
    const bar = "█".repeat(Math.round(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, "░");
    // A line that wraps could not be redrawn in place.
    this.stream.write(CLEAR_LINE + `${this.label} ${bar} ${text}`.slice(0, (this.stream.columns || 80) - 1));
    this.isBarVisible = true;
  }
}
