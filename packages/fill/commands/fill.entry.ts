import { runProgram } from "../../consume/index.js";
import { fillProgram } from "./fill-program.js";

await runProgram(fillProgram());
