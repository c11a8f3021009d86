import { runProgram } from "../../consume/index.js";
import { evmfillProgram } from "./evmfill-program.js";

await runProgram(evmfillProgram());
