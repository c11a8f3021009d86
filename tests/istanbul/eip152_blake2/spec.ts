import { type Hex, testGroup } from "evmfill";
import { join, numbers, resized, sizeOf } from "../../helpers/precompile-call.js";

export const eip152 = testGroup().referenceSpec(152, "2762bfcff3e549ef263342e5239ef03ac2b07400");

export const BLAKE2F = numbers(20, 9);
export const GAS_PER_ROUND = 1;
export const INPUT_SIZE = 213;

/** The state with which BLAKE2b starts an unkeyed 64-byte digest. */
const INITIAL_STATE =
  "0x48c9bdf267e6096a3ba7ca8485ae67bb2bf894fe72f36e3cf1361d5f3af54fa5d182e6ad7f520e511f6c3e2b8c68059b6bbd41fbabd9831f79217e1319cde05b";

/** The compression of a message's only block. The defaults are those of the EIP's test vectors. */
export function blake2Input(rounds: number, finalFlag = 1, message: Hex = "0x616263"): Hex {
  const offsetCounter = resized(numbers(1, sizeOf(message)), 16);
  return join(numbers(4, rounds), INITIAL_STATE, resized(message, 128), offsetCounter, numbers(1, finalFlag));
}

/** The EIP's test vectors 4 to 7. */
export const VECTORS = {
  no_rounds: [
    0,
    1,
    "0x08c9bcf367e6096a3ba7ca8485ae67bb2bf894fe72f36e3cf1361d5f3af54fa5d282e6ad7f520e511f6c3e2b8c68059b9442be0454267ce079217e1319cde05b",
  ],
  twelve_rounds: [
    12,
    1,
    "0xba80a53f981c4d0d6a2797b69f12f6e94c212f14685ac4b74b12bb6fdbffa2d17d87c5392aab792dc252d5de4533cc9518d38aa8dbf1925ab92386edd4009923",
  ],
  not_final: [
    12,
    0,
    "0x75ab69d3190a562c51aef8d88f1c2775876944407270c42c9844252c26d2875298743e7f6d5ea2f2d3e8d226039cd31b4e426ac4f2d3d666a610c2116fde4735",
  ],
  one_round: [
    1,
    1,
    "0xb63a380cb2897d521994a85234ee2c181b5f844d2c624c002677e9703449d2fba551b3a8333bcdf5f2f7e08993d53923de3d64fcc68c034e717b9293fed7a421",
  ],
} as const;
