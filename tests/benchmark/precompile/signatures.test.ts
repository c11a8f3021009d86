import { p256 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { benchmarkTest } from "evmfill";
import { ECRECOVER } from "../../frontier/precompiles/spec.js";
import { words } from "../../helpers/precompile-call.js";
import { P256VERIFY, p256Input, signed } from "../../osaka/eip7951_p256verify/spec.js";
import { oddNumber } from "../workloads.js";
import { calling, counting } from "./calling.js";

const [DIGEST, S] = [oddNumber(255, "digest"), oddNumber(255, "s")];

benchmarkTest("ecrecover")
  .description("Each digest recovers another key.")
  .validFrom("EIP214")
  .define((context) => calling(context, ECRECOVER, words(DIGEST, 27, secp256k1.Point.BASE.x, S), counting(32)));

benchmarkTest("p256verify")
  .description("The digest changes, so the signature is refused, but only by the last comparison.")
  .validFrom("EIP7951")
  .define((context) =>
    calling(context, P256VERIFY, p256Input(signed(DIGEST, p256.Point.BASE.double(), S)), counting(32)),
  );
