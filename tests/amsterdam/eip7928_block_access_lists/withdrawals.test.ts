import { computeCreateAddress, Initcode, Op } from "evmfill";
import { ETHER, GWEI, range, toBytes } from "../../helpers/index.js";
import { CALL_COST } from "../eip2780_intrinsic_gas/spec.js";
import { listing, UNCHANGED } from "./entries.js";
import { eip7928, SYSTEM_ADDRESS } from "./spec.js";

const { blockchainTest } = eip7928.validFrom("Amsterdam");

blockchainTest("recipient")
  .description("A withdrawal lists its recipient even if it pays nothing, and runs no code and follows no delegation.")
  .parametrize("kind", ["absent", "eoa", "contract", "delegated", "precompile", "system_address", "coinbase"] as const)
  .parametrize("amount", [0, 2])
  .define(({ pre, kind, amount }) => {
    const [contract, coinbase] = [pre.deployContract({ code: Op.SSTORE(1, 1) }), toBytes(0xc01b, 20)];
    const address = {
      absent: () => pre.nonexistentAccount(),
      eoa: () => pre.fundEoa(5).address,
      contract: () => contract,
      delegated: () => pre.fundEoa({ amount: 5, delegation: contract }).address,
      precompile: () => toBytes(1, 20),
      system_address: () => SYSTEM_ADDRESS,
      coinbase: () => coinbase,
    }[kind]();
    const balance = (pre.get(address)?.balance ?? 0n) + BigInt(amount) * GWEI;
    const entries = { [contract]: null, [coinbase]: null, [address]: amount ? { balance: { 1: balance } } : UNCHANGED };
    return { blocks: [{ coinbase, withdrawals: [{ address, amount }], ...listing(entries) }] };
  });

blockchainTest("several_to_one_account")
  .description("Withdrawals to one account give one change, with their sum.")
  .parametrize(
    ["first", "second"],
    [
      [1n, 2n],
      [0n, 2n],
      [2n, 0n],
      [2n ** 64n - 1n, 2n ** 64n - 1n],
    ],
  )
  .define(({ pre, first, second }) => {
    const address = pre.nonexistentAccount();
    const withdrawals = [first, second].map((amount) => ({ address, amount }));
    return { blocks: [{ withdrawals, ...listing({ [address]: { balance: { 1: (first + second) * GWEI } } }) }] };
  });

blockchainTest("index_follows_the_transactions")
  .description("Withdrawals have the index after the last transaction's, also where its encoding grows.")
  .parametrize("count", [1, 2, 127])
  .define(({ pre, count }) => {
    const [sender, address] = [pre.fundEoa(), pre.nonexistentAccount()];
    const nonce = Object.fromEntries(range(1, count).map((index) => [index, index]));
    const entries = listing({
      [sender.address]: { nonce, balance: "any" },
      [address]: { balance: { [count + 1]: GWEI } },
    });
    return {
      blocks: [{ txs: range(1, count).map(() => ({ sender })), withdrawals: [{ address, amount: 1 }], ...entries }],
    };
  });

blockchainTest("after_a_transaction")
  .description("A withdrawal adds a change of its own to whatever a transaction has done to its recipient.")
  .validBefore("EIP4758")
  .parametrize("role", ["sender", "recipient", "coinbase", "created", "destroyed", "read"] as const)
  .parametrize("amount", [0, 1])
  .define(({ pre, role, amount }) => {
    const [sender, other] = [pre.fundEoa(ETHER), pre.nonexistentAccount()];
    const created = computeCreateAddress({ address: sender });
    const { tx, address, held, entry } = {
      sender: { tx: {}, address: sender.address, held: ETHER - BigInt(10 * CALL_COST), entry: { nonce: { 1: 1 } } },
      recipient: { tx: { to: other, value: 3 }, address: other, held: 3n, entry: {} },
      coinbase: { tx: {}, address: other, held: BigInt(3 * CALL_COST), entry: {} },
      created: {
        tx: { to: null, data: Initcode({ deployCode: Op.PUSH0 }) },
        address: created,
        held: 0n,
        entry: { nonce: { 1: 1 }, code: { 1: Op.PUSH0 } },
      },
      destroyed: { tx: { to: null, value: 3, data: Op.SELFDESTRUCT(sender) }, address: created, held: 0n, entry: {} },
      read: { tx: { to: other }, address: other, held: 0n, entry: {} },
    }[role];
    const balance = { ...(held > 0n && { 1: held }), ...(amount > 0 && { 2: held + GWEI }) };
    return {
      blocks: [
        {
          ...(role === "coinbase" && { coinbase: other }),
          txs: [{ sender, gasPrice: 10, ...tx }],
          withdrawals: [{ address, amount }],
          ...listing({ [address]: { ...entry, balance } }),
        },
      ],
    };
  });
