/** Says what a compiled contract's revert data means. */
import { type CompiledContract, type PanicSite, selectorOf, signatureOf } from "../../lang/index.js";
import { bytesToBigInt, bytesToHex, equalBytes } from "../../types/index.js";
import { addRevertDecoder, type RevertSite } from "../explain/revert-data.js";
import { decodeValues, enumName, showValue, showValues, variantOf } from "./abi-values.js";

export interface Panic {
  readonly site: PanicSite;
  /** From the site, or from the logged value when the variant is known only at run time. */
  readonly message?: string;
  readonly variant?: string;
  readonly description: string;
}

export function decodePanic({ errorCodes }: CompiledContract, data: Uint8Array): Panic | undefined {
  const site = errorCodes[bytesToHex(data.subarray(0, 4))];
  const values = site && decodeValues(site.logged ? [site.logged] : [], data.subarray(4));
  if (!site || !values) return undefined;
  const { logged, file, line, column } = site;
  const found = logged && variantOf(logged, values[0]);
  const variant = logged && found ? `${enumName(logged)}::${found.name}` : site.variant;
  const message = site.message ?? found?.message;
  const what = [
    logged ? showValue(logged, values[0]) : variant,
    message === undefined ? undefined : JSON.stringify(message),
  ];
  const description = `panic ${what.filter(Boolean).join(" ") || "with a value that is not logged"} at ${file}:${line}:${column}`;
  return { site, message, variant, description };
}

function describeError({ abi, errorValues }: CompiledContract, data: Uint8Array): string | undefined {
  for (const item of abi) {
    if (item.type !== "error" || selectorOf(signatureOf(item.name, item.inputs)) !== bytesToBigInt(data.subarray(0, 4)))
      continue;
    const values = decodeValues(item.inputs, data.subarray(4));
    if (values) return item.name + showValues(item.inputs, values);
  }
  // Bare values carry no mark of their type, so every reading is shown.
  const readings = errorValues.flatMap(
    (param) => decodeValues([param], data)?.map((value) => showValue(param, value)) ?? [],
  );
  return readings.join(" or ") || undefined;
}

const known = new Set<CompiledContract>();

function decode(data: Uint8Array, { code }: RevertSite): string | undefined {
  const runs = ({ runtimeCode, initCode }: CompiledContract) =>
    equalBytes(runtimeCode, code) || equalBytes(initCode, code.subarray(0, initCode.length));
  const panicsOf = (contracts: CompiledContract[]) =>
    [...new Set(contracts.flatMap((contract) => decodePanic(contract, data)?.description ?? []))].join(" or ");
  const own = [...known].filter(runs);
  // A proxy passes on the panics of its target, so a code that is not the frame's own may be another contract's.
  return own[0] && (panicsOf(own) || describeError(own[0], data) || panicsOf([...known]) || undefined);
}

/** Lets failure reports decode this contract's reverts. */
export function explainRevertsOf(contract: CompiledContract): void {
  known.add(contract);
  addRevertDecoder(decode);
}
