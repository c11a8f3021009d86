import { testGroup } from "evmfill";

export const eip4758 = testGroup().referenceSpec(4758, "df7433a9a0f56d5629e9ec2219623540590487ef").validFrom("EIP4758");
