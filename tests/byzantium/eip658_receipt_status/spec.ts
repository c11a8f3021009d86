import { testGroup } from "evmfill";

export const eip658 = testGroup().referenceSpec(658, "f48d287f321b2779fee6ca3892290b4d161c730b");
