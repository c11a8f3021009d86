/**
 * EIP-4844: checks a KZG proof that a blob's polynomial takes the value `y` at the point `z`.
 * https://eips.ethereum.org/EIPS/eip-4844
 */
import type { Precompile } from "../../forks/index.js";
import { lazy } from "../../support/index.js";
import { bigIntToBytes, concatBytes, equalBytes, hexToBytes, sha256 } from "../../types/index.js";
import { fastBls12 as curve } from "./curves/fast-bls12.js";
import { wordAt } from "./encoding.js";

const INPUT_SIZE = 192;
const KZG_VERSION = 1;
const FIELD_ELEMENTS_PER_BLOB = 4096n;
const BLS_MODULUS = 0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001n;

function point(...coordinates: string[]): Uint8Array {
  return hexToBytes(`0x${coordinates.join("")}`);
}

/** Verifying needs only the generators, and the secret's multiple of G2 from Ethereum's KZG ceremony. */
const setup = lazy(() => ({
  g1: point(
    "17f1d3a73197d7942695638c4fa9ac0fc3688c4f9774b905a14e3a3f171bac586c55e83ff97a1aeffb3af00adb22c6bb",
    "08b3f481e3aaa0f1a09e30ed741d8ae4fcf5e095d5d00af600db18cb2c04b3edd03cc744a2888ae40caa232946c5e7e1",
  ),
  negatedG2: point(
    "024aa2b2f08f0a91260805272dc51051c6e47ad4fa403b02b4510b647ae3d1770bac0326a805bbefd48056c8c121bdb8",
    "13e02b6052719f607dacd3a088274f65596bd0d09920b61ab5da61bbdc7f5049334cf11213945d57e5ac7d055d042b7e",
    "0d1b3cc2c7027888be51d9ef691d77bcb679afda66c73f17f9ee3837a55024f78c71363275a75d75d86bab79f74782aa",
    "13fa4d4a0ad8b1ce186ed5061789213d993923066dddaf1040bc3ff59f825c78df74f2d75467e25e0f55f8a00fa030ed",
  ),
  secretG2: point(
    "185cbfee53492714734429b7b38608e23926c911cceceac9a36851477ba4c60b087041de621000edc98edada20c1def2",
    "15bfd7dd8cdeb128843bc287230af38926187075cbfbefa81009a2ce615ac53d2914e5870cb452d2afaaab24f3499f72",
    "014353bdb96b626dd7d5ee8599d1fca2131569490e28de18e82451a496a9c9794ce26d105941f383ee689bfbbb832a99",
    "1666c54b0a32529503432fcae0181b4bef79de09fc63671fda5ed1ba9bfa07899495346f3d7ac9cd23048ef30d0a154f",
  ),
}));

/** The specification's equation with `z` moved to the cheaper group: e(C - y·G + z·proof, H) = e(proof, secret·H). */
function verifyProof(commitment: Uint8Array, z: bigint, y: bigint, proof: Uint8Array): boolean {
  const { g1, negatedG2, secretG2 } = setup();
  const shift = curve().g1.combine([
    { point: g1, scalar: bigIntToBytes(BLS_MODULUS - y, 32) },
    { point: proof, scalar: bigIntToBytes(z, 32) },
  ]);
  const left = shift && curve().g1.add(commitment, shift);
  if (!left) return false;
  const pairs = [
    { g1: left, g2: negatedG2 },
    { g1: proof, g2: secretG2 },
  ];
  return curve().pairingCheck(pairs) === true;
}

function versionedHash(commitment: Uint8Array): Uint8Array {
  return sha256(commitment).fill(KZG_VERSION, 0, 1);
}

export const pointEvaluation: Precompile = {
  gas: (_input, { gas }) => gas.pointEvaluation,
  run(input) {
    if (input.length !== INPUT_SIZE) return undefined;
    const [z, y] = [wordAt(input, 32), wordAt(input, 64)];
    if (z >= BLS_MODULUS || y >= BLS_MODULUS) return undefined;
    if (!equalBytes(input.subarray(0, 32), versionedHash(input.subarray(96, 144)))) return undefined;
    const commitment = curve().decompressG1(input.subarray(96, 144));
    const proof = curve().decompressG1(input.subarray(144));
    if (!commitment || !proof || !verifyProof(commitment, z, y, proof)) return undefined;
    return concatBytes([bigIntToBytes(FIELD_ELEMENTS_PER_BLOB, 32), bigIntToBytes(BLS_MODULUS, 32)]);
  },
};
