import { computeCreate2Address, Initcode, Op } from "evmfill";
import { AT_FORK, BEFORE_FORK, toBytes } from "../../helpers/index.js";
import { eip7997, FACTORY_ADDRESS } from "./spec.js";

const tests = eip7997.validFrom("Amsterdam");
const deployCode = Op.SSTORE(0, 1);
const initcode = Initcode({ deployCode });
const created = (salt: number) => computeCreate2Address({ address: FACTORY_ADDRESS, salt, initcode });

// The factory passes the salt, the init code and the value to CREATE2. A salt works only once.
tests.blockchainTest("deploys").define(({ pre }) => {
  const sender = pre.fundEoa();
  const deployment = (salt: number, status: boolean) =>
    ({ sender, to: FACTORY_ADDRESS, value: 3, data: [toBytes(salt), initcode], expectedReceipt: { status } }) as const;
  return {
    blocks: [{ txs: [deployment(1, true), deployment(1, false), deployment(2, true)] }],
    post: {
      [created(1)]: { code: deployCode, balance: 3 },
      [created(2)]: { code: deployCode },
      [FACTORY_ADDRESS]: { balance: 0 },
    },
  };
});

// Input that is shorter than a salt fails.
tests.blockchainTest("short_input").define(({ pre }) => ({
  blocks: [
    { txs: [{ sender: pre.fundEoa(), to: FACTORY_ADDRESS, data: new Uint8Array(31), expectedReceipt: { status: 0 } }] },
  ],
}));

// Clients must neither check for the factory nor install it.
eip7997
  .blockchainTest("may_be_absent")
  .validAtTransitionTo("Amsterdam")
  .preAllocMutable()
  .define(({ pre }) => {
    pre.set(FACTORY_ADDRESS, null);
    return { blocks: [{ timestamp: BEFORE_FORK }, { timestamp: AT_FORK }], post: { [FACTORY_ADDRESS]: null } };
  });
