import { BlockException, benchmarkTest, blockchainTest, Op, param, stateTest, testGroup } from "evmfill";

const test = stateTest("t");
const group = testGroup().validFrom("Prague").withAllTxTypes();

test.validFrom("Prague").validBefore("EIP7825");
test.validFrom("Prage"); // wrong
test.validBefore("EIP99999"); // wrong
test.validAt("London", "Lisbon"); // wrong
test.validAtTransitionTo("Cancun", { until: "Prag" }); // wrong

test.withAllTxTypes().define(({ txType }) => ({ tx: { type: txType } }));
test.withAllTxTypes().define(({ txtype }) => ({ tx: { type: txtype } })); // wrong
test.define(({ txType }) => ({ tx: { type: txType } })); // wrong
test.define(({ gasBenchmarkValue }) => ({ tx: { gasLimit: gasBenchmarkValue } })); // wrong
benchmarkTest("t").define(({ gasBenchmarkValue }) => ({ tx: { gasLimit: gasBenchmarkValue } }));
group.stateTest("t").define(async ({ txType, pre }) => ({ tx: { type: txType, sender: pre.fundEoa() } }));
group.stateTest("t").define(({ precompile }) => ({ tx: { to: precompile } })); // wrong
group.define(() => ({ tx: {} })); // wrong

test.parametrize("value", [1, param(2n, { id: "two" })]).define(({ value }) => ({ tx: { value } }));
test.parametrize("value", [true]).define(({ value }) => ({ tx: { value } })); // wrong
test.parametrize(["value", "data"], [[1, "0x"], param([2, Op.STOP], {})]).define(({ value, data }) => ({ tx: { value, data } }));
test.parametrize(["value", "data"], [[1, Op.STOP]]).define(({ data }) => ({ tx: { value: data } })); // wrong
test.parametrize(["value", "data"], [[1]]); // wrong
test.parametrizeByFork("value", (fork) => [fork.maxCodeSize()]).define(({ value }) => ({ tx: { value } }));
test.parametrizeByFork("row", (fork) => [{ size: fork.maxCodeSize() }], { ids: (row: { size: number }) => `${row.size}` });
test.parametrize("chainId", ["a name"]).define(({ chainId }) => ({ tx: { value: chainId.length } }));
test.define(({ pre, chainId }) => {
  const [a, b] = [pre.nonexistentAccount(), pre.nonexistentAccount()];
  return { tx: { chainId }, post: { [a]: { storage: { 0: 1 } }, [b]: { storage: {} } } };
});

test.withAllCallOpcodes().define(({ callOpcode }) => ({ tx: { data: callOpcode({ address: 1 }) } }));
test.withAllCreateOpcodes().define(({ createOpcode }) => ({ tx: { data: createOpcode({ size: 1 }) } }));
Op.CALL({ adress: 1 }); // wrong
Op.SSTORE(1); // wrong

test.define(({ pre }) => ({ tx: { sender: pre.deployContract({ code: Op.STOP }) } })); // wrong
test.define(() => ({ tx: { error: "NONCE_IS_MAX" } })); // wrong
test.define(() => ({ blocks: [] })); // wrong
blockchainTest("t").define(() => ({ blocks: [{ exception: BlockException.INVALID_GAS_USED }] }));
blockchainTest("t").define(() => ({ blocks: [{ exception: BlockException.INVALID_GAS }] })); // wrong
