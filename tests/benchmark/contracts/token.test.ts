/** A block full of transfers of the Fe token, to accounts that hold some already or to a new one each time. */
import { benchmarkTest, deploySource, Op } from "evmfill";

const SUPPLY = 10n ** 18n;
const FIRST_RECIPIENT = 0x7777_7777_7777_7777_7777_7777_7777_7777_0101_0101n;
const HOLDERS = 16;
/** About what the token spends outside storage and its log. The tolerance covers the error. */
const GLUE_GAS = 850;

benchmarkTest("token_transfers")
  .validFrom("Berlin")
  .parametrize("recipients", ["holders", "new"] as const)
  .define(async ({ pre, fork, gasBenchmarkValue, recipients }) => {
    const sender = pre.fundEoa();
    const token = await deploySource({ pre, fork }, "../../contracts/token.fe", { deployer: sender, args: [SUPPLY] });
    const recipient = (index: number) => FIRST_RECIPIENT + BigInt(recipients === "new" ? index : index % HOLDERS);
    const transfer = (index: number) => ({ sender, ...token.call("transfer", recipient(index), 1) });

    const update = (originalValue: number) =>
      Op.SLOAD.concat(Op.SSTORE.withMetadata({ keyWarm: true, originalValue, newValue: 2 }));
    const work = update(1).concat(update(recipients === "new" ? 0 : 1), Op.LOG3.withMetadata({ dataSize: 32 }));
    const calldata = Buffer.from(transfer(0).data.slice(2), "hex");
    const intrinsic = fork.transactionIntrinsicCostCalculator()({ calldata, returnCostDeductedPriorExecution: true });
    const total = intrinsic + work.gasCost(fork) + GLUE_GAS;
    const count = Math.floor(gasBenchmarkValue / total);

    const holders = recipients === "new" ? 0 : HOLDERS;
    const indices = Array.from({ length: holders + count }, (_, index) => index);
    const balances = new Map<bigint | typeof sender, bigint>([[sender, SUPPLY - BigInt(indices.length)]]);
    for (const to of indices.map(recipient)) balances.set(to, (balances.get(to) ?? 0n) + 1n);
    return {
      setupBlocks: holders > 0 ? [{ txs: indices.slice(0, holders).map(transfer) }] : [],
      blocks: [{ txs: indices.slice(holders).map((index) => ({ ...transfer(index), gasLimit: total + 10_000 })) }],
      gasUsedTolerance: Math.ceil(gasBenchmarkValue * 0.02) + total,
      post: { [token.address]: { storage: token.storage({ "ledger.balances": balances }) } },
    };
  });
