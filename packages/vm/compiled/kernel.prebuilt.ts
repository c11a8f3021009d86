import { wasm } from "../../support/index.js";
import { kernel } from "./kernel.js";

export default (): Uint8Array<ArrayBuffer> => wasm.encodeLibrary(kernel());
