import { AT_FORK, BEFORE_FORK, BlockException, type Code, computeCreateAddress, keccak256, Op } from "evmfill";
import { call, GWEI, toBytes } from "../../helpers/index.js";
import { deposit } from "../../prague/eip6110_deposits/spec.js";
import { eip7708, SYSTEM_ADDRESS, TRANSFER_TOPIC, transferLog } from "./spec.js";

const { blockchainTest } = eip7708.validFrom("Amsterdam");

const EMPTY_BLOOM = toBytes(0, 256);

/** The Yellow Paper's filter: three bits for each item, from the first six bytes of its hash. */
function bloomOf(items: readonly Code[]) {
  const bits = items.flatMap((item) => [240n, 224n, 208n].map((shift) => (BigInt(keccak256(item)) >> shift) & 2047n));
  return toBytes(
    bits.reduce((bloom, bit) => bloom | (1n << bit), 0n),
    256,
  );
}

blockchainTest("bloom")
  .description("A transfer's address and topics are in the block's bloom, and a block that leaves them out is invalid.")
  .validBefore("EIP7668")
  .define(({ pre }) => {
    const [sender, to] = [pre.fundEoa(), pre.fundEoa(1)];
    const txs = [{ sender, to, value: 7 }];
    const parties = [sender, to].map(({ address }) => toBytes(BigInt(address)));
    return {
      blocks: [
        { txs, rlpModifier: { bloom: EMPTY_BLOOM }, exception: BlockException.INVALID_LOG_BLOOM },
        { txs, headerVerify: { bloom: bloomOf([SYSTEM_ADDRESS, TRANSFER_TOPIC, ...parties]) } },
      ],
    };
  });

blockchainTest("each_receipt_has_its_own")
  .description("A transfer is logged in the receipt of its own transaction, also after one that has failed.")
  .define(({ pre }) => {
    const [sender, payee] = [pre.fundEoa(), pre.fundEoa(1)];
    const paying = (value: number) => ({
      sender,
      to: payee,
      value,
      expectedReceipt: { logs: [transferLog(sender, payee, value)] },
    });
    const failing = { sender, to: pre.deployContract({ code: Op.REVERT(0, 0) }), value: 2 };
    return { blocks: [{ txs: [paying(1), { ...failing, expectedReceipt: { status: 0, logs: [] } }, paying(3)] }] };
  });

blockchainTest("withdrawals_and_tips")
  .description("Neither a withdrawal nor the coinbase's tip is logged.")
  .validBefore("EIP7668")
  .define(({ pre }) => {
    const address = pre.nonexistentAccount();
    const txs = [{ sender: pre.fundEoa(), gasPrice: 1_000, expectedReceipt: { logs: [] } }];
    return {
      blocks: [{ txs, withdrawals: [{ address, amount: 1 }], headerVerify: { bloom: EMPTY_BLOOM } }],
      post: { [address]: { balance: GWEI } },
    };
  });

blockchainTest("validator_deposit")
  .description("The transfer to the deposit contract is logged before the deposit, and is not taken for one.")
  .define(({ pre }) => {
    const [sender, request] = [pre.fundEoa(), deposit(0)];
    const { to, value } = request.call;
    const txs = [
      { sender, ...request.call, expectedReceipt: { logs: [transferLog(sender, to, value), { address: to }] } },
    ];
    return { blocks: [{ txs, requests: [request] }] };
  });

eip7708
  .blockchainTest("activates")
  .description("Each kind of transfer is logged from the fork on, and not before.")
  .validAtTransitionTo("Amsterdam")
  .parametrize("via", ["transaction", "creating_transaction", "CALL", "CREATE", "SELFDESTRUCT"] as const)
  .define(({ pre, via }) => {
    const [sender, payee] = [pre.fundEoa(), pre.fundEoa(1).address];
    const passOn = {
      CALL: call(payee, { value: 7 }),
      CREATE: Op.CREATE(7, 0, 0),
      SELFDESTRUCT: Op.SELFDESTRUCT(payee),
    };
    const relay = via in passOn ? pre.deployContract({ code: passOn[via as keyof typeof passOn] }) : undefined;
    const to = via === "creating_transaction" ? null : (relay ?? payee);
    const logs = [
      transferLog(sender, to ?? computeCreateAddress({ address: sender, nonce: 1 }), 7),
      ...(relay
        ? [transferLog(relay, via === "CREATE" ? computeCreateAddress({ address: relay, nonce: 2 }) : payee, 7)]
        : []),
    ];
    return {
      blocks: [
        { timestamp: BEFORE_FORK, txs: [{ sender, to, value: 7, expectedReceipt: { status: 1, logs: [] } }] },
        { timestamp: AT_FORK, txs: [{ sender, to, value: 7, expectedReceipt: { logs } }] },
      ],
    };
  });
