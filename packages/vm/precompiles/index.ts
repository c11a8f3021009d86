import type { Precompile, PrecompileName } from "../../forks/index.js";
import { blake2f } from "./blake2f.js";
import { bls12G1Add, bls12G1Msm, bls12G2Add, bls12G2Msm, bls12MapG1, bls12MapG2, bls12Pairing } from "./bls12.js";
import { bn254Add, bn254Mul, bn254Pairing } from "./bn254.js";
import { ecrecover } from "./ecrecover.js";
import { identity, ripemd160, sha256 } from "./hashes.js";
import { modexp } from "./modexp.js";
import { p256Verify } from "./p256.js";
import { pointEvaluation } from "./point-evaluation.js";

export const PRECOMPILES: Record<PrecompileName, Precompile> = {
  ecrecover,
  sha256,
  ripemd160,
  identity,
  modexp,
  bn254Add,
  bn254Mul,
  bn254Pairing,
  blake2f,
  pointEvaluation,
  bls12G1Add,
  bls12G1Msm,
  bls12G2Add,
  bls12G2Msm,
  bls12Pairing,
  bls12MapG1,
  bls12MapG2,
  p256Verify,
};
