/** Runs fixtures on @ethereumjs/vm. */
import { createBlock, createBlockFromRLP } from "@ethereumjs/block";
import { type Common, createCustomCommon, Mainnet } from "@ethereumjs/common";
import { createTxFromRLP } from "@ethereumjs/tx";
import { bytesToHex, createAccount, createAddressFromString, hexToBytes, setLengthLeft } from "@ethereumjs/util";
import { createVM, runBlock, runTx, type VM } from "@ethereumjs/vm";
import type { AllocJson, BlockchainFixture, StateFixture } from "../packages/fixtures/index.js";
import type { Hex } from "../packages/types/index.js";
import { serve } from "./serve.js";

function commonFor(fork: string): Common {
  return createCustomCommon({}, Mainnet, { hardfork: fork.charAt(0).toLowerCase() + fork.slice(1) });
}

async function createVmWith(common: Common, pre: AllocJson): Promise<VM> {
  const vm = await createVM({ common });
  const word = (hex: string) => setLengthLeft(hexToBytes(hex as Hex), 32);
  await vm.stateManager.checkpoint();
  for (const [hex, { nonce, balance, code, storage }] of Object.entries(pre)) {
    const address = createAddressFromString(hex);
    await vm.stateManager.putAccount(address, createAccount({ nonce: BigInt(nonce), balance: BigInt(balance) }));
    await vm.stateManager.putCode(address, hexToBytes(code));
    for (const [slot, value] of Object.entries(storage))
      await vm.stateManager.putStorage(address, word(slot), word(value));
  }
  await vm.stateManager.commit();
  return vm;
}

async function runState({ env, pre, post }: StateFixture): Promise<void> {
  for (const [fork, entries] of Object.entries(post)) {
    for (const { txbytes, hash, expectException } of entries) {
      if (!txbytes) throw new Error("the fixture has no txbytes");
      const common = commonFor(fork);
      const vm = await createVmWith(common, pre);
      const isMerged = common.gteHardfork("paris");
      const header = {
        coinbase: env.currentCoinbase,
        gasLimit: BigInt(env.currentGasLimit),
        number: BigInt(env.currentNumber),
        timestamp: BigInt(env.currentTimestamp),
        difficulty: isMerged ? 0n : BigInt(env.currentDifficulty ?? 0),
        mixHash: isMerged ? env.currentRandom : undefined,
        baseFeePerGas: env.currentBaseFee && BigInt(env.currentBaseFee),
        excessBlobGas: env.currentExcessBlobGas && BigInt(env.currentExcessBlobGas),
      };
      const block = createBlock({ header }, { common, skipConsensusFormatValidation: true });
      try {
        await runTx(vm, { tx: createTxFromRLP(hexToBytes(txbytes), { common }), block });
      } catch (error) {
        if (!expectException) throw error;
      }
      const root = bytesToHex(await vm.stateManager.getStateRoot());
      if (root !== hash) throw new Error(`state root ${root}, expected ${hash}`);
    }
  }
}

/** `runBlock` checks the roots in each header. */
async function runChain({ network, pre, blocks }: BlockchainFixture): Promise<void> {
  const common = commonFor(network);
  const vm = await createVmWith(common, pre);
  for (const { rlp } of blocks.filter((block) => !("expectException" in block))) {
    await runBlock(vm, { block: createBlockFromRLP(hexToBytes(rlp), { common }), skipBlockValidation: true });
  }
}

await serve((fixture) => ("blocks" in fixture ? runChain(fixture) : runState(fixture)));
