import { TransactionException } from "evmfill";
import { errorIf, range, submit } from "../../helpers/index.js";
import { CALL_COST } from "../eip2780_intrinsic_gas/spec.js";
import { FLOOR_PER_BYTE } from "../eip7976_calldata_floor/spec.js";
import { ACCESS_LIST_ADDRESS_COST, ACCESS_LIST_STORAGE_KEY_COST } from "../eip8038_state_access_gas/spec.js";
import { ADDRESS_DATA_COST, eip7981, STORAGE_KEY_DATA_COST } from "./spec.js";

const tests = eip7981.validFrom("Amsterdam");

// Each entry pays for its bytes on top of its access, in every type that has a list.
tests
  .stateTest("surcharge")
  .parametrize("type", [1, 2] as const)
  .parametrize("keys", [0, 3])
  .define(({ pre, type, keys }) => {
    const entry =
      ACCESS_LIST_ADDRESS_COST + ADDRESS_DATA_COST + keys * (ACCESS_LIST_STORAGE_KEY_COST + STORAGE_KEY_DATA_COST);
    const accessList = range(1, 2).map(() => ({ address: pre.nonexistentAccount(), storageKeys: range(1, keys) }));
    return submit(pre, { type, accessList, expectedReceipt: { gasUsed: CALL_COST + 2 * entry } });
  });

// The bytes are added to the calldata floor too; the accesses are not.
tests
  .stateTest("added_to_floor")
  .parametrize("shortfall", [0, 1])
  .define(({ pre, shortfall }) =>
    submit(pre, {
      data: new Uint8Array(1_000),
      accessList: [{ address: pre.nonexistentAccount(), storageKeys: [0] }],
      gasLimit: CALL_COST + 1_000 * FLOOR_PER_BYTE + ADDRESS_DATA_COST + STORAGE_KEY_DATA_COST - shortfall,
      error: errorIf(shortfall > 0, TransactionException.INTRINSIC_GAS_BELOW_FLOOR_GAS_COST),
    }),
  );
