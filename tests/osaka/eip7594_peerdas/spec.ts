import { testGroup } from "evmfill";

export const eip7594 = testGroup().referenceSpec(7594, "fd5dde8f8925fc318027722dfa049dcc39d3bee3");

export const MAX_BLOBS_PER_TX = 6;
