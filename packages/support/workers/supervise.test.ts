import { Worker } from "node:worker_threads";
import { expect, it } from "vitest";
import { Activity } from "./activity.js";
import { describeEnding, type Ending, supervise } from "./supervise.js";

it.each([
  ["for (;;);", 0.2, "timed out after 0.2 s"],
  ["throw new Error('broken')", Infinity, "crashed: broken"],
  ["process.exit()", Infinity, "crashed: its thread ended"],
])("a thread that runs `%s` is lost at its place", async (code, limit, description) => {
  const activity = new Activity<[number, number]>();
  activity.begin(limit, [0, -1]);
  const ending = await new Promise<Ending<[number, number]>>((resolve) =>
    supervise(new Worker(code, { eval: true }), activity, resolve),
  );
  expect([describeEnding(ending), ending.place]).toEqual([description, [0, -1]]);
});

it("a thread at rest has no place and no limit", async () => {
  const activity = new Activity<[number]>();
  activity.begin(0, [7]);
  activity.rest();
  const thread = new Worker("setTimeout(() => {}, 300)", { eval: true });
  expect(await new Promise((resolve) => supervise(thread, activity, resolve))).toEqual({
    kind: "exit",
    place: undefined,
  });
});
