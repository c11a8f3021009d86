/** Makes sure that no child process and no temporary folder outlives this process, after Ctrl-C either. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const pending = new Set<() => void>();

function releaseAll(): void {
  // Newest first, so that a process dies before its folder goes.
  for (const release of [...pending].reverse()) release();
}

function onSignal(signal: NodeJS.Signals): void {
  releaseAll();
  // Our listener is gone now. Unless another one takes charge, die of the signal as a shell expects.
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

function setListening(method: "on" | "off"): void {
  process[method]("exit", releaseAll);
  for (const signal of SIGNALS) process[method](signal, onSignal);
}

/** Runs `action` once: when the returned function is called, or else when this process ends. */
export function beforeExit(action: () => void): () => void {
  const release = () => {
    if (!pending.delete(release)) return;
    try {
      action();
    } finally {
      if (pending.size === 0) setListening("off");
    }
  };
  if (pending.size === 0) setListening("on");
  pending.add(release);
  return release;
}

interface TemporaryFolder {
  path: string;
  remove(): void;
}

export function temporaryFolder(): TemporaryFolder {
  const path = mkdtempSync(join(resolve(tmpdir()), "evmfill-"));
  return { path, remove: beforeExit(() => rmSync(path, { recursive: true, force: true, maxRetries: 5 })) };
}

export async function withTemporaryFolder<T>(action: (path: string) => Promise<T>): Promise<T> {
  const folder = temporaryFolder();
  try {
    return await action(folder.path);
  } finally {
    folder.remove();
  }
}
