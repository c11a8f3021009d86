import { wordToAddress } from "../../types/index.js";
import { defineDraft } from "../eip.js";

/** EIP-4758: SELFDESTRUCT, which the text renames SENDALL, moves the balance and deletes nothing. */
export const eip4758 = defineDraft(4758, "df7433a9a0f56d5629e9ec2219623540590487ef", {
  requires: [161, 2929],
  opcodes: [
    {
      name: "SELFDESTRUCT",
      byte: 0xff,
      replaces: true,
      pops: 1,
      pushes: 0,
      gas: "selfdestruct",
      execute([word = 0n], { address, isStatic, state, rules: { gas }, charge, chargeState, halt, stop }) {
        if (isStatic) halt();
        const target = wordToAddress(word);
        // The text leaves the price as it is: nothing for a warm target.
        if (state.warm(target)) charge(gas.coldAccountAccess);
        const balance = state.balance(address);
        if (state.isEmpty(target) && balance > 0n) {
          charge(gas.selfdestructNewAccount);
          chargeState(gas.newAccountBytes * gas.stateByte);
        }
        state.transfer(address, target, balance);
        return stop();
      },
    },
  ],
});
