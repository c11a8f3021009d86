import { BlockException } from "../../types/index.js";
import { defineDraft } from "../eip.js";

/** EIP-7668: the bloom of a header, and that of a receipt, has no bytes. */
export const eip7668 = defineDraft(7668, "fbd998df2618dbc95d60be74c7bdad76f5042bd1", {
  headerFields: [
    {
      name: "bloom",
      replaces: true,
      shape: "bytes0",
      fromResult: () => "0x",
      exception: BlockException.INVALID_LOG_BLOOM,
    },
  ],
  receipt: (receipt) => ({ ...receipt, bloom: "0x" }),
});
