import { defineDraft } from "../eip.js";

const HISTORY_ADDRESS = "0x0000f90827f1c53a10cb7a02335b175320002935";
const HISTORY_SLOTS = 8191n;

/** EIP-7709: BLOCKHASH reads the history contract's storage, at the price of SLOAD. */
export const eip7709 = defineDraft(7709, "0c7c4c625efdd4e0a8932f38d005c39463284cf1", {
  requires: [2929, 2935],
  opcodes: [
    {
      name: "BLOCKHASH",
      byte: 0x40,
      replaces: true,
      pops: 1,
      pushes: 1,
      gas: "blockhash",
      execute([number = 0n], { block, rules, state, access }) {
        if (number >= block.number || block.number - number > rules.limits.blockhashWindow) return [0n];
        const slot = number % HISTORY_SLOTS;
        access(HISTORY_ADDRESS, slot);
        return [state.storage(HISTORY_ADDRESS, slot)];
      },
    },
  ],
});
