import { wordToAddress } from "../../types/index.js";
import { defineDraft } from "../eip.js";

/** The text's GAS_CALL_VALUE. Amsterdam's price of a call's value is higher by the stipend, which PAY does not give. */
const VALUE_GAS = 9_000;

/** EIP-5920: PAY moves ether without running the recipient's code. */
export const eip5920 = defineDraft(5920, "f8c6f353cb4690043c096995ea1877bf763fb987", {
  requires: [214, 2929],
  opcodes: [
    {
      name: "PAY",
      byte: 0xfc,
      pops: 2,
      pushes: 1,
      gas: 0,
      execute(
        [word = 0n, value = 0n],
        { address, isStatic, state, rules: { gas }, access, charge, chargeState, halt },
      ) {
        if (isStatic || word >> 160n !== 0n) halt();
        const recipient = wordToAddress(word);
        if (value > 0n) charge(VALUE_GAS);
        access(recipient);
        const isNew = state.isEmpty(recipient) && value > 0n;
        const stateGas = isNew ? gas.newAccountBytes * gas.stateByte : 0;
        if (isNew) charge(gas.newAccount);
        chargeState(stateGas);
        if (state.transfer(address, recipient, value)) return [1n];
        // EIP-8037: a payment that failed has made no account.
        chargeState(-stateGas);
        return [0n];
      },
    },
  ],
});
