/** Keys that give the tries of appendix D of the Yellow Paper a chosen shape. A key's path is its hash. */
import { toBytes } from "../../helpers/index.js";

/** Slots, named by how their paths start. */
export const Slot = {
  _2: 0,
  _b: 1,
  f6: 6,
  f21: 210,
  f29c: 3_598,
  f291e: 102_457,
  f291631cd: 40_364,
  f291631c0: 105_566,
} as const;

/** Two slots whose paths share seven nibbles. With a value of one byte, each leaf has exactly 32 bytes. */
export const SEVEN_NIBBLE_TWINS = [21_471, 23_527] as const;

/** Addresses, named by how their paths start. */
export const Account = {
  _6210682: toBytes(67_466, 20),
  _621068d: toBytes(69_640, 20),
  _62f: toBytes(66_098, 20),
  _61: toBytes(65_558, 20),
} as const;
