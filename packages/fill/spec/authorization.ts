import { badValue, InputError } from "../../support/index.js";
import {
  type Authorization,
  authorizationSigner,
  isHighS,
  MAX_UINT64,
  parseQuantity,
  signAuthorization,
} from "../../types/index.js";
import { Eoa } from "./eoa.js";
import type { Nonces } from "./nonces.js";
import type { AuthorizationSpec } from "./transaction.js";
import { checkSpec, ifGiven, parseAddressLike } from "./values.js";

export function parseEoa(value: unknown, field: string): Eoa {
  if (!(value instanceof Eoa)) throw badValue(field, "an EOA, such as pre.fundEoa() returns", value);
  return value;
}

/** Signs an authorization, and advances its signer's nonce if the chain will apply it. */
export function resolveAuthorization(value: unknown, field: string, chainId: bigint, nonces: Nonces): Authorization {
  checkSpec(value, ["address", "signer", "chainId", "nonce", "v", "r", "s", "rlpModifier"], field);
  const spec = value as AuthorizationSpec;
  const quantity = (name: "chainId" | "nonce" | "v" | "r" | "s") =>
    ifGiven(spec[name], `${field}.${name}`, parseQuantity);
  const signer = ifGiven(spec.signer, `${field}.signer`, parseEoa);
  const unsigned = {
    chainId: quantity("chainId") ?? 0n,
    address: parseAddressLike(spec.address, `${field}.address`),
    nonce: quantity("nonce") ?? (signer ? nonces.of(signer.address) : 0n),
  };
  const signed = signer && signAuthorization(unsigned, signer.key);
  const [yParity = signed?.yParity, r = signed?.r, s = signed?.s] = [quantity("v"), quantity("r"), quantity("s")];
  if (yParity === undefined || r === undefined || s === undefined) {
    throw new InputError(`${field}: give a signer, or all of v, r and s`);
  }
  const isUnchanged = signed?.yParity === yParity && signed.r === r && signed.s === s;
  const authorization = isUnchanged ? signed : { ...unsigned, yParity, r, s };

  const authority = authorizationSigner(authorization);
  const isApplied =
    authority !== undefined &&
    !isHighS(s) &&
    (unsigned.chainId === 0n || unsigned.chainId === chainId) &&
    unsigned.nonce < MAX_UINT64 &&
    unsigned.nonce === nonces.of(authority) &&
    nonces.canAuthorize(authority);
  if (isApplied) nonces.use(authority, unsigned.nonce);
  return authorization;
}
