import { runProgram } from "../run-program.js";
import { consumeProgram } from "./consume-program.js";

await runProgram(consumeProgram());
