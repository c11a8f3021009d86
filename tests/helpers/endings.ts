import { Op, param } from "evmfill";

/** The two ways in which a frame fails, as parameter values. */
export const FAILURES = [param(Op.REVERT(0, 0), { id: "revert" }), param(Op.INVALID, { id: "halt" })];
