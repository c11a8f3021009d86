/** An ERC-20 token in Fe: https://eips.ethereum.org/EIPS/eip-20 */
import { blockchainTest, deploySource, type Fork, type Pre, stateTest } from "evmfill";

const SUPPLY = 1000n;
const UNLIMITED = 2n ** 256n - 1n;
const ZERO = 0;

async function setUp({ pre, fork }: { pre: Pre; fork: Fork }) {
  const [admin, user] = [pre.fundEoa(), pre.fundEoa()];
  return { admin, user, token: await deploySource({ pre, fork }, "token.fe", { deployer: admin, args: [SUPPLY] }) };
}

stateTest("transfer")
  .validFrom("Constantinople")
  .parametrize("value", [0n, 1n, SUPPLY])
  .define(async (context) => {
    const { value } = context;
    const { admin, user, token } = await setUp(context);
    const logs = [token.event("Transfer", { from: admin, to: user, value })];
    const balances = [
      [admin, SUPPLY - value],
      [user, value],
    ];
    return {
      tx: {
        sender: admin,
        ...token.call("transfer", user, value),
        ...token.returns("transfer", true),
        expectedReceipt: { status: 1, logs },
      },
      post: { [token.address]: { storage: token.storage({ "ledger.balances": balances }) } },
    };
  });

stateTest("refusal")
  .validFrom("Constantinople")
  .parametrize("fault", ["balance", "allowance", "recipient", "role", "overflow", "ether"] as const)
  .define(async (context) => {
    const { admin, user, token } = await setUp(context);
    const txs = {
      balance: {
        ...token.call("transfer", user, SUPPLY + 1n),
        ...token.reverts("InsufficientBalance", [SUPPLY, SUPPLY + 1n]),
      },
      allowance: {
        sender: user,
        ...token.call("burnFrom", admin, 1),
        ...token.reverts("InsufficientAllowance", [0, 1]),
      },
      recipient: { ...token.call("transfer", ZERO, 1), ...token.reverts("the recipient is the zero address") },
      role: {
        sender: user,
        ...token.call("mint", user, 1),
        ...token.reverts("MissingRole", { account: user, role: "Minter" }),
      },
      overflow: { ...token.call("mint", user, UNLIMITED - SUPPLY + 1n), ...token.reverts(0x11) },
      ether: { value: 1, ...token.call("transfer", user, 1), ...token.reverts() },
    };
    return { tx: { sender: admin, ...txs[context.fault] }, post: { [token.address]: { storage: token.storage() } } };
  });

blockchainTest("allowance")
  .validFrom("Constantinople")
  .parametrize("unlimited", [false, true])
  .define(async (context) => {
    const { admin, user, token } = await setUp(context);
    const value = context.unlimited ? UNLIMITED : 100n;
    const logs = [token.event("Approval", { owner: admin, spender: user, value })];
    const ledger = {
      supply: SUPPLY - 30n,
      balances: [
        [admin, SUPPLY - 90n],
        [user, 60],
      ],
      allowances: [[[admin, user], context.unlimited ? UNLIMITED : 10n]],
    };
    const txs = [
      { sender: admin, ...token.call("approve", user, value), expectedReceipt: { logs } },
      { sender: user, ...token.call("transferFrom", admin, user, 60) },
      { sender: user, ...token.call("burnFrom", admin, 30) },
    ];
    return { blocks: [{ txs }], post: { [token.address]: { storage: token.storage({ ledger }) } } };
  });

blockchainTest("roles_mint_and_burn")
  .validFrom("Constantinople")
  .define(async (context) => {
    const { admin, user, token } = await setUp(context);
    const logged = (name: string, ...fields: (typeof user | bigint | number | string | boolean)[]) => ({
      expectedReceipt: { status: true, logs: [token.event(name, fields)] },
    });
    const txs = [
      { sender: user, ...token.call("grantRole", "Minter", user), ...token.reverts("MissingRole", [user, "Admin"]) },
      { sender: admin, ...token.call("grantRole", "Minter", user), ...logged("RoleChanged", "Minter", user, true) },
      { sender: user, ...token.call("mint", user, 50), ...logged("Transfer", ZERO, user, 50) },
      { sender: user, ...token.call("burn", 5), ...logged("Transfer", user, ZERO, 5) },
      { sender: admin, ...token.call("burnFrom", user, 15), ...logged("Transfer", user, ZERO, 15) },
      { sender: admin, ...token.call("revokeRole", "Minter", user), ...logged("RoleChanged", "Minter", user, false) },
      { sender: user, ...token.call("mint", user, 1), ...token.reverts("MissingRole", [user, "Minter"]) },
    ];
    const storage = token.storage({ ledger: { supply: SUPPLY + 30n, balances: [[user, 30]] } });
    return { blocks: [{ txs }], post: { [token.address]: { storage } } };
  });
