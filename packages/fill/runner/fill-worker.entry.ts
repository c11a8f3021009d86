import { PlainLoader } from "./loading/plain-loader.js";
import { work } from "./work.js";

const exit = process.exit.bind(process);
await work(new PlainLoader());
// A test may have left a timer or a server behind.
exit();
