import type { FillRequest } from "../../fill/runner/fill.js";

export interface FillFlags extends FillRequest {
  readonly collectOnly?: boolean;
  readonly watch?: boolean;
  readonly optimizeGasOutput?: string;
}
