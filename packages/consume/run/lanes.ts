/** Runs `count` lanes at once. They share `jobs`, so each job is made only when a lane is free for it. */
export async function inLanes<Job>(
  count: number,
  jobs: Iterable<Job>,
  lane: (jobs: Iterable<Job>) => Promise<void>,
): Promise<void> {
  const source = jobs[Symbol.iterator]();
  let hasFailed = false;
  function* from(first: IteratorResult<Job>): Generator<Job> {
    for (let next = first; !next.done; next = source.next()) {
      yield next.value;
      if (hasFailed) return;
    }
  }
  const lanes = Array.from({ length: count }, async () => {
    try {
      const first = source.next();
      if (!first.done) await lane(from(first));
    } catch (error) {
      hasFailed = true;
      throw error;
    }
  });
  // Every lane must have cleaned up before a failure of one is passed on.
  await Promise.allSettled(lanes);
  await Promise.all(lanes);
}
