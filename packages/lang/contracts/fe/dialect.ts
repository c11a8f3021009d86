import type { Dialect } from "../backend/dialect.js";
import { selectorOfMessage } from "./messages.js";

export const FE_DIALECT: Dialect = { writesNeedParameters: true, emitsAnyValue: false, selectorOfMessage };
