import { AT_FORK, BEFORE_FORK, encodeRlp, systemContractDeployment } from "evmfill";
import { eip2935, HISTORY_STORAGE_ADDRESS } from "./spec.js";

const INIT_CODE =
  "0x60538060095f395ff33373fffffffffffffffffffffffffffffffffffffffe14604657602036036042575f35600143038111604257611fff81430311604257611fff9006545f5260205ff35b5f5ffd5b5f35611fff60014303065500";
const DEPLOYMENT = encodeRlp([
  0,
  0xe8d4a51000,
  0x3d090,
  "0x",
  0,
  INIT_CODE,
  0x1b,
  0x539,
  0xaa12693182426612186309f02cfe8a80a0000n,
]);

eip2935
  .blockchainTest("deployment")
  .description("The EIP's transaction puts the contract at its address, and blocks are valid until it is there.")
  .validAtTransitionTo("Prague")
  .preAllocMutable()
  .parametrize("timestamp", [BEFORE_FORK, AT_FORK, AT_FORK + 1])
  .define(({ pre, timestamp }) =>
    systemContractDeployment(pre, { address: HISTORY_STORAGE_ADDRESS, tx: DEPLOYMENT, timestamp }),
  );
