import { expectExactGas, expectGas, expectWarm, type Fork, gasOf, Op, probe, TransactionException } from "evmfill";
import { CALL_COST, EXECUTION_PER_AUTH_BASE_COST } from "../../amsterdam/eip2780_intrinsic_gas/spec.js";
import { COLD_ACCOUNT_ACCESS } from "../../amsterdam/eip8038_state_access_gas/spec.js";
import { COLD_ACCOUNT_ACCESS_COST, WARM_STORAGE_READ_COST } from "../../berlin/eip2929_cold_and_warm_access/spec.js";
import { BALLAST, call, errorIf, PUSH_GAS, range, submit, toBytes } from "../../helpers/index.js";
import { eip7702, PER_AUTH_BASE_COST, PER_EMPTY_ACCOUNT_COST, ZERO_ADDRESS } from "./spec.js";

const { stateTest } = eip7702.validFrom("Prague");

// EIP-2780 charges for authorizations as they run, and refunds nothing.
const refunding = eip7702.validFrom("Prague").validBefore("EIP2780");

const coldGas = (fork: Fork) => (fork.isEipEnabled("EIP8038") ? COLD_ACCOUNT_ACCESS : COLD_ACCOUNT_ACCESS_COST);

stateTest("intrinsic_gas")
  .description("Each tuple needs 25,000 gas, or 7,816 under EIP-2780, valid or not.")
  .parametrize("count", [1, 3])
  .parametrize("nonce", [0, 1])
  .parametrize("shortfall", [0, 1])
  .define(({ pre, fork, count, nonce, shortfall }) =>
    submit(pre, {
      authorizationList: range(1, count).map(() => ({
        signer: pre.fundEoa(0),
        address: pre.nonexistentAccount(),
        nonce,
      })),
      gasLimit:
        (fork.isEipEnabled("EIP2780")
          ? CALL_COST + count * EXECUTION_PER_AUTH_BASE_COST
          : 21_000 + count * PER_EMPTY_ACCOUNT_COST) - shortfall,
      error: errorIf(shortfall > 0, TransactionException.INTRINSIC_GAS_TOO_LOW),
    }),
  );

refunding
  .stateTest("refund")
  .description("A valid tuple for an account that exists refunds 12,500 gas, even when execution reverts.")
  .parametrize(
    ["balance", "nonces", "refunds"],
    [
      [0, [0], 0],
      [1, [0], 1],
      [1, [5], 0],
      [0, [0, 1], 1],
      [1, [0, 1], 2],
    ],
    { ids: ["new", "existing", "invalid", "new_twice", "existing_twice"] },
  )
  .parametrize("ending", [Op.RETURN, Op.REVERT])
  .define(({ pre, balance, nonces, refunds, ending }) => {
    const signer = pre.fundEoa(balance);
    const to = pre.deployContract({ code: [BALLAST.code, ending(0, 0)] });
    const gas = 21_000 + nonces.length * PER_EMPTY_ACCOUNT_COST + BALLAST.gas + 2 * PUSH_GAS;
    return submit(pre, {
      to,
      authorizationList: nonces.map((nonce) => ({ signer, address: to, nonce })),
      expectedReceipt: { gasUsed: gas - refunds * (PER_EMPTY_ACCOUNT_COST - PER_AUTH_BASE_COST) },
    });
  });

refunding
  .stateTest("refund_is_capped")
  .description("That refund counts towards the cap of a fifth.")
  .define(({ pre }) =>
    submit(pre, {
      authorizationList: [{ signer: pre.fundEoa(), address: ZERO_ADDRESS }],
      expectedReceipt: { gasUsed: ((21_000 + PER_EMPTY_ACCOUNT_COST) * 4) / 5 },
    }),
  );

stateTest("call_pays_for_the_target")
  .description("A call pays for access to the account and to its target, each cold or warm.")
  .withAllCallOpcodes()
  .define(({ pre, fork, callOpcode: opcode }) => {
    const delegation = pre.deployContract({ code: Op.STOP });
    const [first, second] = [pre.fundEoa({ delegation }), pre.fundEoa({ delegation })];
    return probe(pre, [
      expectGas(call(first, { opcode, gas: 0 }), 2 * coldGas(fork)),
      expectGas(call(first, { opcode, gas: 0 }), 2 * WARM_STORAGE_READ_COST),
      expectGas(call(second, { opcode, gas: 0 }), coldGas(fork) + WARM_STORAGE_READ_COST),
    ]);
  });

stateTest("call_exact_gas")
  .description("A call that cannot pay for the target halts its caller.")
  .define(({ pre, fork }) => {
    const code = call(pre.fundEoa({ delegation: pre.nonexistentAccount() }), { gas: 0 });
    return probe(pre, expectExactGas(pre.deployContract({ code }), 7 * PUSH_GAS + 2 * coldGas(fork)));
  });

stateTest("authorization_warms_the_signer")
  .description("An authorization warms its signer, and not its target.")
  .define(({ pre }) => {
    const [signer, address] = [pre.fundEoa(), pre.nonexistentAccount()];
    return probe(pre, [expectWarm(signer, true), expectWarm(address, false)], {
      tx: { authorizationList: [{ signer, address }] },
    });
  });

stateTest("recipients_target_is_warm")
  .description("The target of the transaction's recipient starts warm.")
  .define(({ pre }) => {
    const delegation = pre.deployContract({ code: Op.SSTORE(0, gasOf(Op.BALANCE(Op.CALLDATALOAD(0)))) });
    const to = pre.fundEoa({ delegation });
    return {
      tx: { sender: pre.fundEoa(), to, data: toBytes(BigInt(delegation)) },
      post: { [to.address]: { storage: { 0: WARM_STORAGE_READ_COST } } },
    };
  });

refunding
  .blockchainTest("no_refund_for_an_undone_account")
  .description("An account that an earlier transaction of the block made and undid, or only touched, does not exist.")
  .parametrize("value", [0, 1])
  .define(({ pre, value }) => {
    const [sender, signer] = [pre.fundEoa(), pre.fundEoa(0)];
    const to = pre.deployContract({ code: [call(signer, { value }), value > 0 ? Op.INVALID : []], balance: 1 });
    const authorizationList = [{ signer, address: to }];
    const expectedReceipt = { gasUsed: 21_000 + PER_EMPTY_ACCOUNT_COST };
    return {
      blocks: [
        {
          txs: [
            { sender, to },
            { sender, authorizationList, expectedReceipt },
          ],
        },
      ],
    };
  });
