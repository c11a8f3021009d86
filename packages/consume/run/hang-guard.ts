const MAX_HANGS = 4;

/** Gives up on a client that has only ever hung, so that a large run does not wait out the limit for every case. */
export class HangGuard {
  private hangs = 0;
  private hasAnswered = false;
  private cause = "";

  answered(): void {
    this.hasAnswered = true;
  }

  hung(cause: string): void {
    this.hangs++;
    this.cause = cause;
  }

  /** Why no more cases should be tried. */
  get fault(): string | undefined {
    if (this.hasAnswered || this.hangs < MAX_HANGS) return undefined;
    return `not run: the client ${this.cause} on each of its first ${MAX_HANGS} cases`;
  }
}
