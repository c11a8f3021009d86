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

const named = { type: 2, to: "0x00000000219ab540356cBB839Cbe05303d7705Fa", data: "0x00", expectedReceipt: { status: 1 } };
const account = { code: "0x00", balance: "0x10", storage: { 0: "0x01" } };
const expected = { nonce: 1, storage: { 0: "any" } };
const invalid = { txs: [{ ...named, accessList: [{ address: named.to }] }], exception: BlockException.INVALID_GAS_USED };
test.define(({ pre }) => ({ tx: named, post: { [pre.deployContract(account)]: expected } }));
test.define(async ({ pre }) => ({ tx: { sender: pre.fundEoa(), expectedOutput: (output) => `${output.length}` } }));
blockchainTest("t").define(() => ({ blocks: [invalid], post: new Map([[1, expected]]) }));
test.define(() => ({ tx: { gaslimit: 1, value: 1 } })); // wrong
test.define(async () => ({ tx: { ...named, gaslimit: 1 } })); // wrong
test.define(() => ({ tx: named, pots: {} })); // wrong
test.define(() => ({ tx: { expectedReceipt: { status: 1, gasused: 1 } } })); // wrong
test.define(({ pre }) => ({ tx: {}, post: { [pre.nonexistentAccount()]: { nonce: 1, balanse: 1 } } })); // wrong
blockchainTest("t").define(() => ({ blocks: [{}, { txs: [{ value: 1 }, { value: 1, gaslimit: 1 }] }] })); // wrong
