import { wasm } from "../support/index.js";
import { KECCAK_LIBRARY } from "./keccak-kernel.js";

export default (): Uint8Array<ArrayBuffer> => wasm.encodeLibrary(KECCAK_LIBRARY);
