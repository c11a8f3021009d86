import { runProgram } from "../run-program.js";
import { evmfillProgram } from "./evmfill-program.js";

await runProgram(evmfillProgram());
