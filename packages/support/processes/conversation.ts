import { closeSync, fstatSync, ftruncateSync, openSync } from "node:fs";
import { Child, clientEnvironment, type Output, readOutput } from "./child.js";

/** The end of a JSON list that is indented, on one line, or `null`. */
const END_OF_ANSWER = /(^|\n)(\]|null|\[.*\])\r?\n$/;
const NO_TESTS = /(^|\n)null\r?\n$/;

/** Small files keep a Go client's heap so small that it would collect garbage all the time. */
const GO_TUNING = { GOGC: "400", GOMEMLIMIT: "1GiB" };

/** A client that stays alive, reads file names on standard input, and prints a JSON list for each. */
export class Conversation {
  private readonly child: Child;
  private readonly log: number;
  private answer = "";
  private end = END_OF_ANSWER;
  private onAnswer = () => {};

  constructor(
    binary: string,
    args: readonly string[],
    folder: string,
    private readonly logPath: string,
  ) {
    this.log = openSync(logPath, "a");
    this.child = new Child(binary, args, {
      stdio: ["pipe", "pipe", this.log],
      env: { ...GO_TUNING, ...clientEnvironment(folder) },
    });
    this.child.process.stdout?.setEncoding("utf8").on("data", (text: string) => {
      this.answer += text;
      if (/(\]|null)\s*$/.test(text.slice(-8)) || text.length < 8) {
        if (this.end.test(this.answer)) this.onAnswer();
      }
    });
    void this.child.exit.then(() => this.onAnswer());
  }

  /**
   * The client's output for one file, or nothing if it has ended. `timedOut` tells whether we ended it.
   * @param emptyPath For a client that may say nothing of a file: one without tests, whose `null` ends the answer.
   */
  async ask(path: string, seconds: number, emptyPath?: string): Promise<Output> {
    const { child } = this;
    const hasEnded = () => child.process.exitCode !== null || child.process.signalCode !== null || !child.process.pid;
    if (!hasEnded()) {
      this.answer = "";
      this.end = emptyPath === undefined ? END_OF_ANSWER : NO_TESTS;
      ftruncateSync(this.log);
      const answered = new Promise<void>((resolve) => {
        this.onAnswer = resolve;
      });
      child.process.stdin?.write(emptyPath === undefined ? `${path}\n` : `${path}\n${emptyPath}\n`);
      await child.watch(answered, seconds, () => this.answer.length + fstatSync(this.log).size);
    }
    if (hasEnded()) return { fault: "ended early", ...(await child.exit), stdout: "", stderr: "" };
    const stdout = emptyPath === undefined ? this.answer : this.answer.replace(NO_TESTS, "$1");
    return { code: 0, stdout, stderr: readOutput(this.logPath) };
  }

  async close(): Promise<void> {
    await this.child.stop();
    this.child.process.stdout?.destroy();
    closeSync(this.log);
  }
}
