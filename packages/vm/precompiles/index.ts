import type { Precompile, PrecompileName } from "../../forks/index.js";
import { blake2f } from "./blake2f.js";
import { bls12G1Add, bls12G1Msm, bls12G2Add, bls12G2Msm, bls12MapG1, bls12MapG2, bls12Pairing } from "./bls12.js";
import { bn254Add, bn254Mul, bn254Pairing } from "./bn254.js";
import { ecrecover } from "./ecrecover.js";
import { identity, ripemd160, sha256 } from "./hashes.js";
import { rememberingLastCall } from "./last-call.js";
import { modexp } from "./modexp.js";
import { p256Verify } from "./p256.js";
import { pointEvaluation } from "./point-evaluation.js";

/** Those that take tens of microseconds at the least remember their last call. */
export const PRECOMPILES: Record<PrecompileName, Precompile> = {
  ecrecover: rememberingLastCall(ecrecover),
  sha256,
  ripemd160,
  identity,
  modexp,
  bn254Add,
  bn254Mul: rememberingLastCall(bn254Mul),
  bn254Pairing: rememberingLastCall(bn254Pairing),
  blake2f,
  pointEvaluation: rememberingLastCall(pointEvaluation),
  bls12G1Add,
  bls12G1Msm: rememberingLastCall(bls12G1Msm),
  bls12G2Add,
  bls12G2Msm: rememberingLastCall(bls12G2Msm),
  bls12Pairing: rememberingLastCall(bls12Pairing),
  bls12MapG1: rememberingLastCall(bls12MapG1),
  bls12MapG2: rememberingLastCall(bls12MapG2),
  p256Verify: rememberingLastCall(p256Verify),
};
