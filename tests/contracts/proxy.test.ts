/** An upgradable proxy in Sway, after SRC-14. */
import { blockchainTest, deploySource, type Fork, type Pre, stateTest } from "evmfill";

async function setUp(context: { pre: Pre; fork: Fork }) {
  const [owner, stranger] = [context.pre.fundEoa(), context.pre.fundEoa()];
  const proxy = await deploySource(context, "proxy.sw", { release: true });
  const v1 = await deploySource(context, "counter_v1.sw", { release: true });
  const v2 = await deploySource(context, "counter_v2.sw", { release: true });
  const initialize = { sender: owner, ...proxy.call("initialize_proxy", { Address: owner }, v1) };
  return { owner, stranger, proxy, v1, v2, initialize };
}

blockchainTest("upgrade_keeps_storage")
  .validFrom("Constantinople")
  .define(async (context) => {
    const { owner, stranger, proxy, v1, v2, initialize } = await setUp(context);
    const [old, upgraded] = [v1.at(proxy), v2.at(proxy)];
    const logs = [proxy.event("ProxyTargetSet", { new_target: v2 })];
    const own = proxy.storage({
      "SRC14.target": { Some: v2 },
      "SRC14.proxy_owner": { Initialized: { Address: owner } },
    });
    return {
      blocks: [
        {
          txs: [
            initialize,
            { sender: stranger, ...old.call("increment"), ...old.returns("increment", 1) },
            { sender: stranger, ...proxy.call("set_proxy_target", v2), ...proxy.panics("AccessError::NotOwner") },
            { sender: stranger, ...old.call("increment"), ...old.returns("increment", 2) },
          ],
          expectedPostState: {
            [proxy.address]: {
              storage: old.storage({ count: 2 }, proxy.storage({ "SRC14.target": { Some: v1 } }, own)),
            },
          },
        },
        {
          txs: [
            { sender: owner, ...proxy.call("set_proxy_target", v2), expectedReceipt: { status: 1, logs } },
            { sender: stranger, ...proxy.call("proxy_target"), ...proxy.returns("proxy_target", { Some: v2 }) },
            { sender: stranger, ...upgraded.call("increment"), ...upgraded.returns("increment", 12) },
            { sender: stranger, ...upgraded.call("decrease", 13), ...upgraded.panics("CounterError::Underflow", 12) },
          ],
        },
      ],
      post: {
        [proxy.address]: { storage: upgraded.storage({ count: 12, calls: [[{ Address: stranger }, 1]] }, own) },
        [v1.address]: { storage: {} },
        [v2.address]: { storage: {} },
      },
    };
  });

blockchainTest("ownership")
  .validFrom("Constantinople")
  .define(async (context) => {
    const { owner, stranger: heir, proxy, v1, v2, initialize } = await setUp(context);
    const notOwner = proxy.panics("The caller is not the owner.");
    const heirOwns = { Initialized: { Address: heir } };
    const txs = [
      initialize,
      { ...initialize, sender: heir, ...proxy.panics("AlreadyInitialized") },
      { sender: heir, ...proxy.call("set_proxy_owner", heirOwns), ...notOwner },
      { sender: owner, ...proxy.call("set_proxy_owner", "Uninitialized"), ...proxy.panics("CannotUninitialize") },
      { sender: owner, ...proxy.call("set_proxy_owner", heirOwns) },
      { sender: owner, ...proxy.call("proxy_owner"), ...proxy.returns("proxy_owner", heirOwns) },
      { sender: owner, ...proxy.call("set_proxy_target", v2), ...notOwner },
      { sender: heir, ...proxy.call("set_proxy_owner", "Revoked") },
      { sender: heir, ...proxy.call("set_proxy_target", v2), ...notOwner },
      { ...initialize, ...proxy.panics("AlreadyInitialized") },
    ];
    const storage = proxy.storage({ "SRC14.target": { Some: v1 }, "SRC14.proxy_owner": "Revoked" });
    return { blocks: [{ txs }], post: { [proxy.address]: { storage } } };
  });

stateTest("no_target")
  .validFrom("Constantinople")
  .define(async (context) => {
    const { stranger, proxy, v1 } = await setUp(context);
    return {
      tx: { sender: stranger, ...v1.at(proxy).call("increment"), ...proxy.panics("ProxyError::TargetNotSet") },
      post: { [proxy.address]: { storage: {} } },
    };
  });
