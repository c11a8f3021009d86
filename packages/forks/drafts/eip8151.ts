import { bigIntToBytes, bytesToBigInt, delegationTarget, paddedSlice, recoverAddress } from "../../types/index.js";
import { defineDraft } from "../eip.js";

/** EIP-8151: ecrecover withholds a signer that has code of its own. By the text, "nothing" is a word of zeros. */
export const eip8151 = defineDraft(8151, "f893235a7ee6c0974c5c6bd5800c282d95092155", {
  requires: [2929, 3607, 7702],
  precompiles: [
    {
      address: 1,
      replaces: true,
      gas: "ecrecover",
      run(input, { state, access }) {
        const wordAt = (offset: number) => bytesToBigInt(paddedSlice(input, offset, 32));
        const signer = recoverAddress(paddedSlice(input, 0, 32), {
          yParity: wordAt(32) - 27n,
          r: wordAt(64),
          s: wordAt(96),
        });
        if (signer === undefined) return new Uint8Array(32);
        access(signer);
        const code = state.code(signer);
        const isPermitted = code.length === 0 || delegationTarget(code) !== undefined;
        return bigIntToBytes(isPermitted ? BigInt(signer) : 0n, 32);
      },
    },
  ],
});
