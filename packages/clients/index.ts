export {
  cachedBinary,
  findBinary,
  type InstallableClient,
  isInstallable,
  notFoundMessage,
  PINNED_VERSIONS,
} from "./catalogue.js";
export { parsePatterns, readYamlFile, shippedFile, userFile } from "./client-data.js";
export { installClient, installedVersion } from "./install.js";
export { loadReasons, type ReasonMapper } from "./reasons.js";
export { clientOfVersion } from "./version-line.js";
