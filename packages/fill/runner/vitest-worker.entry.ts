/** A worker of vitest's pool. Any one test file that vitest gives it only sets it going. */
import { type MessagePort, parentPort } from "node:worker_threads";
import { init, runBaseTests, setupEnvironment } from "vitest/worker";
import { VitestLoader } from "./loading/vitest-loader.js";
import { work } from "./work.js";

const vitestPort = parentPort as MessagePort;
init({
  post: (message) => vitestPort.postMessage(message),
  on: (listener) => vitestPort.on("message", listener),
  off: (listener) => vitestPort.off("message", listener),
  setup: setupEnvironment,
  collectTests: () => {},
  runTests: (state, traces) => work(new VitestLoader(state, () => runBaseTests("run", state, traces))),
});
