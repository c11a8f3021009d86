import { computeCreateAddress, Initcode, Op } from "evmfill";
import { ETHER, range } from "../../helpers/index.js";
import { yellowPaper } from "../opcodes/spec.js";
import { TX_GAS } from "./spec.js";

const { stateTest, blockchainTest } = yellowPaper;

stateTest("transfer")
  .description("The sender pays the value and the gas that was used, not the gas limit.")
  .parametrize("recipient", ["account", "contract"])
  .define(({ pre, recipient }) => {
    const sender = pre.fundEoa(ETHER);
    const to = recipient === "account" ? pre.fundEoa(1).address : pre.deployContract({ code: Op.STOP, balance: 1 });
    return {
      tx: { sender, to, value: 100, gasPrice: 10, gasLimit: 50_000, expectedReceipt: { gasUsed: TX_GAS } },
      post: { [sender.address]: { balance: ETHER - 100n - BigInt(10 * TX_GAS) }, [to]: { balance: 101 } },
    };
  });

stateTest("transfer_makes_an_account")
  .description("Value sent to an unused address makes an account with that balance alone.")
  .define(({ pre }) => {
    const to = pre.nonexistentAccount();
    return { tx: { sender: pre.fundEoa(), to, value: 1 }, post: { [to]: { nonce: 0, balance: 1, code: "0x" } } };
  });

stateTest("failure_keeps_the_fee")
  .description("A transaction that fails uses its nonce and all of its gas, and moves no value.")
  .define(({ pre }) => {
    const [sender, to] = [pre.fundEoa(ETHER), pre.deployContract({ code: Op.INVALID })];
    return {
      tx: { sender, to, value: 100, gasPrice: 10, gasLimit: 50_000 },
      post: { [sender.address]: { nonce: 1, balance: ETHER - 500_000n }, [to]: { balance: 0 } },
    };
  });

stateTest("creation")
  .description("A transaction with no recipient runs its data as init code, with no input.")
  .withAllContractCreatingTxTypes()
  .define(({ pre, txType }) => {
    const sender = pre.fundEoa();
    const data = Initcode({ deployCode: Op.JUMPDEST, initcodePrefix: Op.SSTORE(Op.CALLDATASIZE, Op.CALLER) });
    return {
      tx: { type: txType, sender, to: null, data, value: 1 },
      post: { [computeCreateAddress({ address: sender })]: { code: Op.JUMPDEST, balance: 1, storage: { 0: sender } } },
    };
  });

stateTest("creation_collision")
  .description("A creating transaction fails, with all of its gas, at an address that has a nonce.")
  .preAllocMutable()
  .define(({ pre }) => {
    const sender = pre.fundEoa();
    const address = computeCreateAddress({ address: sender });
    pre.set(address, { nonce: 1 });
    return {
      tx: {
        sender,
        to: null,
        data: Initcode({ deployCode: Op.STOP }),
        gasLimit: 500_000,
        expectedReceipt: { gasUsed: 500_000 },
      },
      post: { [address]: { code: "0x" } },
    };
  });

blockchainTest("many_transactions")
  .description("Gas adds up over a block, whose tries order index 128 after the shorter keys.")
  .validBefore("EIP8116")
  .define(({ pre }) => {
    const [sender, to] = [pre.fundEoa(), pre.fundEoa(1)];
    const txs = range(1, 130).map((count) => ({
      sender,
      to,
      value: 1,
      expectedReceipt: { cumulativeGasUsed: count * TX_GAS },
    }));
    return { blocks: [{ txs, headerVerify: { gasUsed: 130 * TX_GAS } }], post: { [to.address]: { balance: 131 } } };
  });

stateTest("one_gas_unused")
  .description("Even a single unit of gas that is left goes back to the sender.")
  .define(({ pre }) => {
    const sender = pre.fundEoa(ETHER);
    return {
      tx: { sender, to: pre.fundEoa(), value: 1, gasPrice: 10, gasLimit: TX_GAS + 1 },
      post: { [sender.address]: { balance: ETHER - 1n - BigInt(10 * TX_GAS) } },
    };
  });
