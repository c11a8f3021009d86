import { Op, stateTest, testGroup } from "evmfill";
import { callPrecompile, hexOf, named, words } from "../../helpers/precompile-call.js";
import { testCalling, testPrices } from "../../helpers/precompile-tests.js";
import { IDENTITY, identityCall, RIPEMD160, ripemd160Call, SHA256, sha256Call } from "./spec.js";

const ABC = "0x616263";

/** Calls at the edges of a word, of a hash's padding and of its block. */
function bySize<Call>(call: (input: `0x${string}`) => Call) {
  const input = (size: number) => hexOf(Uint8Array.from({ length: size }, (_, index) => index + 1));
  return Object.fromEntries([0, 1, 32, 33, 55, 56, 64, 257].map((size) => [`size_${size}`, call(input(size))]));
}

testCalling(testGroup(), () => ({
  sha256: sha256Call(ABC),
  ripemd160: ripemd160Call(ABC),
  identity: identityCall(ABC),
}));
testPrices(testGroup(), "sha256", () => bySize(sha256Call));
testPrices(testGroup(), "ripemd160", () => bySize(ripemd160Call));
testPrices(testGroup(), "identity", () => bySize(identityCall));

stateTest("published_digests")
  .description('The digests of "abc" are those that FIPS 180 and the authors of RIPEMD-160 give.')
  .parametrize(
    "call",
    named({
      sha256: { address: SHA256, output: words(0xba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015adn) },
      ripemd160: { address: RIPEMD160, output: words(0x8eb208f7e05d987a9b044a8e98c6b087f15a0bfcn) },
    }),
  )
  .define((context) => callPrecompile(context, { ...context.call, input: ABC }));

stateTest("identity_overlap")
  .description("The input is read before the output is written, and no more is written than there is room for.")
  .parametrize(
    ["argsOffset", "retOffset", "retSize", "expected"],
    named<readonly [number, number, number, number]>({
      forwards: [28, 29, 3, 0x01010203],
      backwards: [29, 28, 3, 0x02030404],
      cut_short: [29, 28, 1, 0x02020304],
      no_room: [29, 28, 0, 0x01020304],
    }),
  )
  .define(({ pre, argsOffset, retOffset, retSize, expected }) => {
    const call = Op.CALL({ gas: 18, address: IDENTITY, argsOffset, argsSize: 3, retOffset, retSize });
    const caller = pre.deployContract({ code: [Op.MSTORE(0, 0x01020304), Op.POP(call), Op.SSTORE(0, Op.MLOAD(0))] });
    return { tx: { sender: pre.fundEoa(), to: caller }, post: { [caller]: { storage: { 0: expected } } } };
  });

stateTest("identity_returns_a_copy")
  .description("Writing over the input afterwards leaves the return data as it was.")
  .validFrom("EIP211")
  .define(({ pre }) => {
    const caller = pre.deployContract({
      code: [
        [Op.MSTORE(0, 1), Op.POP(Op.CALL({ address: IDENTITY, argsSize: 32 })), Op.MSTORE(0, 2)],
        [Op.RETURNDATACOPY(32, 0, 32), Op.SSTORE(0, Op.MLOAD(32))],
      ],
    });
    return { tx: { sender: pre.fundEoa(), to: caller }, post: { [caller]: { storage: { 0: 1 } } } };
  });
