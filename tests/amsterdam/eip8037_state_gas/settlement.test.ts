import { TransactionException } from "evmfill";
import { ETHER, errorIf, range, repeatByte, submit } from "../../helpers/index.js";
import { CALL_COST, upfrontGas } from "../eip2780_intrinsic_gas/spec.js";
import { FLOOR_PER_BYTE } from "../eip7976_calldata_floor/spec.js";
import { everyReservoir, ofType, tests } from "./cases.js";
import { alone, BELOW_BOTH, costs, metered, running } from "./metered.js";
import { NEW_SLOT_GAS, paidGas, TX_MAX_GAS_LIMIT, TX_MAX_TOTAL_GAS_LIMIT } from "./spec.js";
import { clearSlot, ENDINGS, inOrder, newSlot, spend, writes } from "./work.js";

tests
  .stateTest("gas_limit_bound")
  .description("The gas limit may pass the cap on execution, up to a bound of its own.")
  .parametrize("gasLimit", [TX_MAX_TOTAL_GAS_LIMIT, TX_MAX_TOTAL_GAS_LIMIT + 1])
  .define(({ pre, gasLimit }) => {
    const error = errorIf(gasLimit > TX_MAX_TOTAL_GAS_LIMIT, TransactionException.GAS_LIMIT_EXCEEDS_MAXIMUM);
    return submit(pre, { gasLimit, error }, { gasLimit: 2 ** 33 });
  });

tests
  .stateTest("every_type_has_a_reservoir")
  .description("A typed transaction also pays for state from its gas above the cap.")
  .withAllTxTypes({ selector: (type) => type > 0 })
  .define(({ pre, txType: type }) => metered(pre, newSlot(), NEW_SLOT_GAS, ofType(pre, type)));

tests
  .stateTest("floor_under_cap")
  .description("The calldata floor must fit under the cap, however high the gas limit is.")
  .parametrize("extraBytes", [0, 1])
  .define(({ pre, extraBytes }) => {
    const data = new Uint8Array(Math.floor((TX_MAX_GAS_LIMIT - CALL_COST) / FLOOR_PER_BYTE) + extraBytes);
    return submit(pre, { data, gasLimit: 2 * TX_MAX_GAS_LIMIT, error: errorIf(extraBytes > 0, BELOW_BOTH) });
  });

tests
  .stateTest("intrinsic_gas_under_cap")
  .description("The intrinsic gas may be the cap itself, and no more, however high the gas limit is.")
  .parametrize("extraBytes", [0, 1])
  .define(({ pre, extraBytes }) => {
    const accessList = [{ address: 0, storageKeys: range(1, 4_139).map(() => 0) }];
    const zeros = (TX_MAX_GAS_LIMIT - upfrontGas({ accessList }).intrinsic) / 4 + extraBytes;
    const tx = { accessList, data: new Uint8Array(zeros), gasLimit: 2 * TX_MAX_GAS_LIMIT };
    return extraBytes ? submit(pre, { ...tx, error: BELOW_BOTH }) : costs(pre, tx);
  });

tests
  .stateTest("sender_affords_reservoir")
  .description("The sender must be able to pay for the reservoir too, used or not.")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shortfall }) => {
    const gasLimit = TX_MAX_GAS_LIMIT + NEW_SLOT_GAS;
    const error = errorIf(shortfall > 0, TransactionException.INSUFFICIENT_ACCOUNT_FUNDS);
    return submit(pre, { sender: pre.fundEoa(10 * gasLimit - shortfall), gasLimit, gasPrice: 10, error });
  });

everyReservoir
  .stateTest("fees")
  .description("Both kinds of gas have one price and one tip, and the sender gets back what is left of both.")
  .parametrize("ending", ENDINGS)
  .define(({ pre, reservoir, ending }) => {
    const [sender, feeRecipient] = [pre.fundEoa(ETHER), pre.nonexistentAccount()];
    const tx = { sender, maxFeePerGas: 20, maxPriorityFeePerGas: 3 };
    const run = running(pre, newSlot(), { ending, reservoir: reservoir.of(NEW_SLOT_GAS), tx });
    const gas = BigInt(paidGas(run.usage));
    const post = {
      ...run.post,
      [sender.address]: { balance: ETHER - 10n * gas },
      [feeRecipient]: { balance: 3n * gas },
    };
    return { ...alone({ ...run, post }), env: { feeRecipient, baseFeePerGas: 7 } };
  });

everyReservoir
  .stateTest("refund_cap_counts_state_gas")
  .description("The fifth that caps a refund is one of both kinds of gas, without the unused reservoir.")
  .validBefore("EIP3298")
  .define(({ pre, reservoir }) =>
    alone(
      running(pre, inOrder(newSlot(), ...range(1, 5).map((key) => clearSlot(key))), {
        reservoir: reservoir.of(NEW_SLOT_GAS),
      }),
    ),
  );

everyReservoir
  .stateTest("refund_cap_ignores_refilled_gas")
  .description("State gas that was refilled does not raise the cap on a refund.")
  .validBefore("EIP3298")
  .define(({ pre, reservoir }) => alone(running(pre, writes(0, [1, 0]), { reservoir: reservoir.of(NEW_SLOT_GAS) })));

tests
  .stateTest("floor_against_both_kinds")
  .description("The sender pays the floor only if it is more than both kinds of gas together.")
  .parametrize("aboveFloor", [-1, 0, 1])
  .define(({ pre, aboveFloor }) => {
    const tx = { data: new Uint8Array(1_850) };
    const { intrinsic, floor } = upfrontGas(tx);
    const rest = floor + aboveFloor - intrinsic - newSlot().execution - NEW_SLOT_GAS;
    return alone(running(pre, inOrder(newSlot(), spend(rest)), { tx }));
  });

tests
  .stateTest("state_gas_hides_no_floor_from_block")
  .description("The block counts the floor as execution gas even where state gas has lifted the receipt above it.")
  .define(({ pre }) => alone(running(pre, newSlot(), { tx: { data: repeatByte(1, 1_500) } })));
