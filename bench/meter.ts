/** Runs a program on one core, and reads its use of time and memory. Only Linux tells; elsewhere time is wall time. */
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

export const IS_METERED = process.platform === "linux";

export interface Usage {
  readonly milliseconds: number;
  readonly peakMegabytes: number;
}

/** The process may end at any moment. */
function whileAlive(read: () => void): void {
  try {
    if (IS_METERED) read();
  } catch (error) {
    if (!["ENOENT", "ESRCH", "EACCES"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
  }
}

function lastAllowedCore(): string {
  return /Cpus_allowed_list:.*?(\d+)\n/.exec(readFileSync("/proc/self/status", "utf8"))?.[1] ?? "0";
}

export function onOneCore(command: readonly string[]): readonly string[] {
  return IS_METERED ? ["taskset", "-c", lastAllowedCore(), ...command] : command;
}

export class MeteredProcess {
  readonly child: ChildProcessWithoutNullStreams;
  private readonly threadNanoseconds = new Map<string, number>();
  private peakMegabytes = 0;
  private counted = 0;
  private lapStart = performance.now();

  constructor(command: readonly string[]) {
    const [program = "", ...args] = onOneCore(command);
    this.child = spawn(program, args);
    // A program that has died is noticed by its output, not by a failed write.
    this.child.stdin.on("error", () => {});
  }

  /** Figures vanish with the process, so one that exits has to be sampled as it runs. */
  sample(): void {
    const folder = `/proc/${this.child.pid}`;
    whileAlive(() => {
      for (const thread of readdirSync(`${folder}/task`)) {
        this.threadNanoseconds.set(
          thread,
          Number.parseInt(readFileSync(`${folder}/task/${thread}/schedstat`, "utf8"), 10),
        );
      }
      const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`${folder}/status`, "utf8"))?.[1];
      if (peak) this.peakMegabytes = Number(peak) / 1024;
    });
  }

  startLap(): void {
    this.lapStart = performance.now();
    whileAlive(() => writeFileSync(`/proc/${this.child.pid}/clear_refs`, "5"));
  }

  /** CPU time of all threads since the last lap ended, so that no work in the background goes uncounted. */
  endLap(): Usage {
    if (!IS_METERED) return { milliseconds: performance.now() - this.lapStart, peakMegabytes: Number.NaN };
    this.sample();
    const total = [...this.threadNanoseconds.values()].reduce((sum, time) => sum + time, 0) / 1e6;
    const milliseconds = total - this.counted;
    this.counted = total;
    return { milliseconds, peakMegabytes: this.peakMegabytes };
  }
}
