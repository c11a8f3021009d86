import { computeCreateAddress, Op, TransactionException } from "evmfill";
import { CREATION_COST } from "../../amsterdam/eip2780_intrinsic_gas/spec.js";
import { errorIf, SECP256K1_ORDER, submit } from "../../helpers/index.js";
import { CREATION_TX_GAS, CREATION_TX_GAS_BEFORE, eip2 } from "./spec.js";

const { stateTest, blockchainTest, transactionTest } = eip2;

stateTest("creation_intrinsic_gas")
  .description("A creating transaction needs 53,000 gas, where it needed 21,000, and 24,000 under EIP-2780.")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, fork, shortfall }) => {
    const flatGas = fork.gte("Homestead") ? CREATION_TX_GAS : CREATION_TX_GAS_BEFORE;
    const gas = fork.isEipEnabled("EIP2780") ? CREATION_COST : flatGas;
    return submit(pre, {
      to: null,
      gasLimit: gas - shortfall,
      error: errorIf(shortfall > 0, TransactionException.INTRINSIC_GAS_TOO_LOW),
    });
  });

stateTest("unpaid_code_deposit")
  .description("A creation that cannot pay for its code fails, where it left an account without code.")
  .define(({ pre, fork }) => {
    const sender = pre.fundEoa();
    return {
      tx: { sender, to: null, data: Op.RETURN(0, 10_000), gasLimit: 500_000, value: 1 },
      post: {
        [sender.address]: { nonce: 1 },
        [computeCreateAddress({ address: sender })]: fork.gte("Homestead") ? null : { code: "0x", balance: 1 },
      },
    };
  });

blockchainTest("high_s")
  .description("A transaction's s is at most half of the curve's order.")
  .parametrize("s", [SECP256K1_ORDER / 2n, SECP256K1_ORDER / 2n + 1n], { ids: ["half", "above_half"] })
  .define(({ pre, fork, s }) => {
    const to = pre.deployContract({ code: Op.SSTORE(0, 1) });
    const error = errorIf(
      s > SECP256K1_ORDER / 2n && fork.gte("Homestead"),
      TransactionException.INVALID_SIGNATURE_VRS,
    );
    // Such a signature belongs to an unknown account with no balance, so the transaction must be free.
    return {
      genesisEnvironment: { baseFeePerGas: 0 },
      blocks: [{ txs: [{ to, gasPrice: 0, s, error }] }],
      post: { [to]: { storage: { 0: !error } } },
    };
  });

transactionTest("high_s_alone")
  .description("A high s makes a transaction invalid by itself, with no block whose roots could be wrong too.")
  .validFrom("Homestead")
  .define(() => ({
    tx: { gasLimit: 21_000, s: SECP256K1_ORDER / 2n + 1n, error: TransactionException.INVALID_SIGNATURE_VRS },
  }));
