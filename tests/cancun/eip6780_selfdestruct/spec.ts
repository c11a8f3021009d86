import { testGroup } from "evmfill";

export const eip6780 = testGroup().referenceSpec(6780, "1b6a0e94cc47e859b9866e570391cf37dc55059a");
