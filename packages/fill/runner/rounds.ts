/** Starts workers until the schedule is done. Those that die are replaced in the next round. */
import { RunThread, type Supervisor } from "./run-thread.js";

/** A run whose cases end sooner is not worth starting more workers than it has files. */
const SPARE_WORKER_DELAY_MS = 400;

/** Starts the threads, and waits until all have ended. It may give the reason why none could work. */
export type RunRound = (threads: RunThread[]) => Promise<unknown>;

async function runRound(supervisor: Supervisor, workers: number, run: RunRound): Promise<unknown> {
  const { schedule } = supervisor;
  let endRound = () => {};
  const spare = new Promise<boolean>((resolve) => {
    let wasUnderWay = false;
    const timer = setInterval(() => {
      if (wasUnderWay) resolve(true);
      wasUnderWay = schedule.isUnderWay;
    }, SPARE_WORKER_DELAY_MS);
    endRound = () => {
      clearInterval(timer);
      resolve(false);
    };
  });
  const isNeeded = (slot: number) => (slot < schedule.waitingCount ? Promise.resolve(true) : spare);
  const threads = Array.from({ length: workers }, (_, slot) => new RunThread(supervisor, isNeeded(slot), endRound));
  return run(threads).finally(endRound);
}

export async function runRounds(supervisor: Supervisor, workers: number, run: RunRound): Promise<void> {
  const { schedule } = supervisor;
  while (schedule.waitingCount > 0) {
    const taken = schedule.takenCount;
    const fault = await runRound(supervisor, workers, run);
    if (schedule.takenCount === taken && !schedule.claims.isStopped) supervisor.onFatal(fault ?? "no worker started");
  }
}

export const plainRound: RunRound = async (threads) => {
  const runOne = async (thread: RunThread) => {
    const started = await thread.start("fill-worker");
    if (started) await new Promise((ended) => started.once("exit", ended));
  };
  await Promise.all(threads.map(runOne));
};
