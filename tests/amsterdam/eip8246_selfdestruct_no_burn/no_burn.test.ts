import { Conditional, computeCreateAddress, Initcode, Op } from "evmfill";
import { AT_FORK, BEFORE_FORK, call, create, deployFactory } from "../../helpers/index.js";
import { eip8246 } from "./spec.js";

const tests = eip8246.validFrom("Amsterdam");
const DESTROY_TO_SELF = [Op.SSTORE(0, 1), Op.SELFDESTRUCT(Op.ADDRESS)];
const onlyBalance = (balance: number) => ({ balance, nonce: 0, code: "0x", storage: {} }) as const;

// A new contract that names itself keeps its balance and loses the rest. With no balance, it goes.
tests
  .stateTest("to_self")
  .withAllCreateOpcodes()
  .parametrize("value", [0, 5])
  .define(({ pre, createOpcode, value }) => {
    const { factory, created } = deployFactory(pre, DESTROY_TO_SELF, { opcode: createOpcode, value });
    return { tx: { sender: pre.fundEoa(), to: factory }, post: { [created]: value ? onlyBalance(value) : null } };
  });

// Ether that arrives after the self-destruct is kept too.
tests.stateTest("funded_afterwards").define(({ pre }) => {
  const heir = pre.fundEoa(1);
  const created = Op.TLOAD(0);
  const deployCode = Conditional({ condition: Op.ISZERO(Op.CALLVALUE), ifTrue: Op.SELFDESTRUCT(heir) });
  const code = [
    Op.TSTORE(0, create(Initcode({ deployCode }), { value: 2 })),
    call(created),
    call(created, { value: 3 }),
  ];
  const to = pre.deployContract({ code, balance: 5 });
  return {
    tx: { sender: pre.fundEoa(), to },
    post: { [computeCreateAddress({ address: to, nonce: 1 })]: onlyBalance(3), [heir.address]: { balance: 3 } },
  };
});

// The balance is burnt until the fork.
eip8246
  .blockchainTest("activates")
  .validAtTransitionTo("Amsterdam")
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const created = (nonce: number) => computeCreateAddress({ address: sender, nonce });
    return {
      blocks: [BEFORE_FORK, AT_FORK].map((timestamp) => ({
        timestamp,
        txs: [{ sender, to: null, value: 5, data: DESTROY_TO_SELF }],
      })),
      post: { [created(0)]: null, [created(1)]: onlyBalance(5) },
    };
  });
