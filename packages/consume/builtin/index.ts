export { checkAccessListHash, checkAgreement, checkGenesisHeader } from "../../fixtures/index.js";
export { runBlockchainCase } from "./blockchain-case.js";
export { type BuiltinCase, builtinCases } from "./cases.js";
export { runEngineCase, withGenesis } from "./engine-case.js";
export { runStateCase, stateCaseInput } from "./state-case.js";
export { runTransactionCase } from "./transaction-case.js";
export type { RunOptions, Verdict } from "./verdict.js";
