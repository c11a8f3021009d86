/** Starts other programs: never through a shell, and always in a process group that can be ended as a whole. */
import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";
import { closeSync, fstatSync, openSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { beforeExit } from "./cleanup.js";

/** A program that prints more than this at one go is stopped. */
export const MAX_OUTPUT_BYTES = 64 * 2 ** 20;
const EXCERPT_LENGTH = 600;

export interface Exit {
  /** Absent when the program did not end of its own accord. */
  code?: number;
  /** What happened instead, to follow the program's name: "was killed by SIGSEGV". */
  fault?: string;
  timedOut?: boolean;
}

const START_FAULTS: Record<string, string> = { ENOENT: "no such file", EACCES: "not an executable file" };

export class Child {
  readonly process: ChildProcess;
  readonly exit: Promise<Exit>;
  private readonly kill: () => void;
  private verdict: Exit | undefined;

  constructor(binary: string, args: readonly string[], options: SpawnOptions) {
    // Registered first, so that no signal falls between the start and the registration.
    this.kill = beforeExit(() => this.killGroup());
    this.process = spawn(binary, args, { ...options, detached: process.platform !== "win32" });
    this.process.stdin?.on("error", () => {
      // The program has gone, which `exit` reports.
    });
    this.exit = new Promise<Exit>((resolve) => {
      this.process.on("error", ({ code = "", message }: NodeJS.ErrnoException) =>
        resolve({ fault: `could not be started: ${START_FAULTS[code] ?? message}` }),
      );
      this.process.on("exit", (code, signal) =>
        resolve(this.verdict ?? (code === null ? { fault: `was killed by ${signal}` } : { code })),
      );
    }).finally(this.kill);
  }

  /** Ends the program and all that it started. `verdict` becomes its exit, if it was still running. */
  stop(verdict: Exit = { fault: "was stopped" }): Promise<Exit> {
    this.verdict ??= verdict;
    this.kill();
    return this.exit;
  }

  /** Waits for `work`, and stops the program if that takes too long or `outputBytes` grows past the limit. */
  async watch<T>(work: Promise<T>, seconds: number, outputBytes = () => 0): Promise<T> {
    const deadline = setTimeout(
      () => this.stop({ fault: `timed out after ${seconds} s`, timedOut: true }),
      1000 * seconds,
    );
    const meter = setInterval(() => {
      if (outputBytes() > MAX_OUTPUT_BYTES) this.stop({ fault: `printed over ${MAX_OUTPUT_BYTES / 2 ** 20} MB` });
    }, 100);
    try {
      return await work;
    } finally {
      clearTimeout(deadline);
      clearInterval(meter);
    }
  }

  private killGroup(): void {
    const pid = this.process?.pid;
    try {
      if (pid !== undefined) process.kill(process.platform === "win32" ? pid : -pid, "SIGKILL");
    } catch {
      // Nothing of it is left.
    }
  }
}

export interface Output extends Exit {
  stdout: string;
  stderr: string;
}

export function readOutput(path: string): string {
  return statSync(path).size > MAX_OUTPUT_BYTES ? "" : readFileSync(path, "utf8");
}

/**
 * Runs a program with its output in the files `stdout` and `stderr` of `folder`. A pipe would wake this process for
 * every line that a client logs.
 */
export async function runToFiles(
  binary: string,
  args: readonly string[],
  folder: string,
  seconds: number,
  mergesOutput = false,
) {
  const outputs = ["stdout", "stderr"].map((name) => openSync(join(folder, name), "w"));
  try {
    const [stdout, stderr] = outputs;
    const child = new Child(binary, args, {
      stdio: ["ignore", stdout, mergesOutput ? stdout : stderr],
      env: clientEnvironment(folder),
    });
    const outputBytes = () => outputs.reduce((sum, descriptor) => sum + fstatSync(descriptor).size, 0);
    return await child.watch(child.exit, seconds, outputBytes);
  } finally {
    for (const descriptor of outputs) closeSync(descriptor);
  }
}

export async function runToEnd(...launch: Parameters<typeof runToFiles>): Promise<Output> {
  const [, , folder] = launch;
  const exit = await runToFiles(...launch);
  return { ...exit, stdout: readOutput(join(folder, "stdout")), stderr: readOutput(join(folder, "stderr")) };
}

/** A client's own temporary files go where we will remove them, since a killed client cannot. */
export function clientEnvironment(folder: string): NodeJS.ProcessEnv {
  return { ...process.env, TMPDIR: folder, PYTHONUNBUFFERED: "1" };
}

/** The start and the end of a program's output, which is where the cause of a crash is. */
export function excerpt(output: string): string {
  const text = output.trim();
  const half = EXCERPT_LENGTH / 2;
  return text.length <= EXCERPT_LENGTH ? text : `${text.slice(0, half)}\n[...]\n${text.slice(-half)}`;
}

/** How a program ended and what it said, to follow its name. */
export function describeOutput({ fault, code, stdout, stderr }: Output, complaint: string): string {
  const said = [excerpt(stdout), excerpt(stderr)].filter(Boolean).join("\n");
  const ending = fault ?? (code ? `exited with code ${code}` : said ? complaint : "printed nothing");
  return said ? `${ending}:\n${said}` : ending;
}
