import { testGroup } from "evmfill";
import { IDENTITY, RIPEMD160, SHA256 } from "../../frontier/precompiles/spec.js";
import { BLAKE2F, blake2Input } from "../../istanbul/eip152_blake2/spec.js";
import { noise } from "../workloads.js";
import { calling, counting } from "./calling.js";

const { benchmarkTest } = testGroup().validFrom("EIP214");

for (const [name, address] of Object.entries({ sha256: SHA256, ripemd160: RIPEMD160, identity: IDENTITY })) {
  benchmarkTest(name)
    .description("Short input times the call, and long input the work.")
    .parametrize("size", [32, 1024, 16_384])
    .define((context) => calling(context, address, noise(context.size), counting(32)));
}

benchmarkTest("blake2f")
  .description("The twelve rounds of a real hash, and so many that nothing else counts.")
  .validFrom("EIP152")
  .parametrize("rounds", [12, 65_535])
  .define((context) => calling(context, BLAKE2F, blake2Input(context.rounds, 1, noise(128)), counting(100)));
