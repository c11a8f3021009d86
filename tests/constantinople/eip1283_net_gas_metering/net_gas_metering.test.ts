import { meteredWrites, storageWritesId } from "../../helpers/index.js";
import { eip1283, TEST_CASES } from "./spec.js";

eip1283
  .stateTest("test_cases")
  .description("Gas and refunds are those of the EIP's table, on the one fork that had it.")
  .validAt("Constantinople")
  .parametrize("writes", TEST_CASES, { ids: storageWritesId })
  .define(({ pre, writes }) => meteredWrites(pre, writes));
