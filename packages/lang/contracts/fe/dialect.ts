import type { Dialect } from "../backend/dialect.js";
import { selectorOfMessage } from "./messages.js";

export const FE_DIALECT: Dialect = { selfIsView: true, emitsAnyValue: false, selectorOfMessage };
