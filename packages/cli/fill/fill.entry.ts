import { runProgram } from "../run-program.js";
import { fillProgram } from "./fill-program.js";

await runProgram(fillProgram());
