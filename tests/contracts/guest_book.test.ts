/** A guest book in Fe: strings in calldata, storage, logs and results. */
import { blockchainTest, compileSource, computeCreateAddress, deploySource, stateTest } from "evmfill";

stateTest("sign")
  .validFrom("Constantinople")
  .parametrize("length", [1, 32, 33, 100])
  .define(async ({ pre, fork, length }) => {
    const book = await deploySource({ pre, fork }, "guest_book.fe");
    const guest = pre.fundEoa();
    const message = "a".repeat(length);
    const logs = [book.event("Signed", { guest, message })];
    return {
      tx: { sender: guest, ...book.call("sign", message), expectedReceipt: { status: 1, logs } },
      post: { [book.address]: { storage: book.storage({ book: { messages: [[guest, message]], guests: 1 } }) } },
    };
  });

stateTest("refuses_message")
  .validFrom("Constantinople")
  .parametrize("length", [0, 101])
  .define(async ({ pre, fork, length }) => {
    const book = await deploySource({ pre, fork }, "guest_book.fe");
    const refusal = length === 0 ? book.reverts("the message is empty") : book.reverts();
    return {
      tx: { sender: pre.fundEoa(), ...book.call("sign", "a".repeat(length)), ...refusal },
      post: { [book.address]: { storage: {} } },
    };
  });

blockchainTest("create_sign_and_rewrite")
  .validFrom("Constantinople")
  .define(async ({ pre, fork }) => {
    const source = await compileSource({ fork }, "guest_book.fe");
    const [first, second] = [pre.fundEoa(), pre.fundEoa()];
    const book = source.at(computeCreateAddress({ address: first, nonce: 0 }));
    const messages = [
      [first, "Shorter now"],
      [second, "Grüße"],
    ];
    return {
      blocks: [
        { txs: [{ sender: first, to: null, data: source.initCode() }] },
        {
          txs: [
            { sender: first, ...book.call("sign", "A first message, long enough to fill two words") },
            { sender: second, ...book.call("sign", "Grüße") },
            { sender: first, ...book.call("sign", "Shorter now") },
            { sender: second, ...book.call("messageOf", first), ...book.returns("messageOf", "Shorter now") },
          ],
        },
      ],
      post: { [book.address]: { code: source.runtimeCode, storage: book.storage({ book: { messages, guests: 2 } }) } },
    };
  });
