import { stateCaseInput } from "../../packages/consume/index.js";
import { Op } from "../../packages/lang/index.js";
import { type Alloc, EMPTY_ACCOUNT, EMPTY_BYTES, withSender, wordToAddress } from "../../packages/types/index.js";
import { builtinTool } from "../../packages/vm/index.js";
import { openingTest } from "../state-tests.js";

const TRANSITIONS = 2000;
const [SENDER, CONTRACT] = [wordToAddress(0x1000n), wordToAddress(0x2000n)];

/** A task that changes one slot after another in an account of that size, each in a transition with a state root. */
export function slotChanges(size: number): () => { seconds: number } {
  const setting = stateCaseInput(openingTest(), "Berlin", 0);
  const storage = new Map(Array.from({ length: size }, (_, slot) => [BigInt(slot), 1n]));
  const code = Op.SSTORE(Op.MOD(Op.CALLVALUE, size), Op.ADD(Op.CALLVALUE, 2)).bytes;
  let alloc: Alloc = new Map([
    [SENDER, { ...EMPTY_ACCOUNT, balance: 10n ** 30n }],
    [CONTRACT, { ...EMPTY_ACCOUNT, code, storage }],
  ]);
  let nonce = 0n;
  const change = () => {
    const fields = { nonce, gasPrice: 1n, gasLimit: 100_000n, to: CONTRACT, value: nonce++, data: EMPTY_BYTES };
    const result = builtinTool.transition({ ...setting, alloc, txs: [withSender({ type: 0, ...fields }, SENDER)] });
    if (!result.receipts[0]?.status) throw new Error("the slot was not changed");
    alloc = result.alloc;
  };
  // The first root hashes every slot.
  change();
  return () => {
    const start = performance.now();
    for (let count = 0; count < TRANSITIONS; count++) change();
    return { seconds: (performance.now() - start) / 1000 };
  };
}
