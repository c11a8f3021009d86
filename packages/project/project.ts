/** Finds the user's project and loads its config file. */
import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { type ParsedConfig, parseConfig } from "./config.js";
import { importConfig } from "./import-config.js";

const CONFIG_FILES = ["ts", "mts", "js", "mjs"].map((extension) => `evmfill.config.${extension}`);
export const DEFAULT_FILLER_PATH = "tests";

export interface Project {
  /** Ids of tests are paths from here. */
  readonly root: string;
  readonly configFile?: string;
  readonly config: ParsedConfig;
}

export function configFileIn(folder: string): string | undefined {
  return CONFIG_FILES.map((name) => join(folder, name)).find((path) => existsSync(path));
}

/** The nearest folder with a config file or a package.json, so that ids do not depend on where a command starts. */
export function projectRoot(start = process.cwd()): string {
  const first = realpathSync(start);
  const hasTests = (folder: string) => existsSync(join(folder, DEFAULT_FILLER_PATH));
  for (let folder = first; folder !== dirname(folder); folder = dirname(folder)) {
    if (configFileIn(folder)) return folder;
    if (existsSync(join(folder, "package.json"))) return hasTests(folder) && !hasTests(first) ? folder : first;
  }
  return first;
}

async function loadProject(root: string): Promise<Project> {
  const configFile = configFileIn(root);
  return { root, configFile, config: configFile ? await importConfig(root, configFile) : parseConfig({}) };
}

const projects = new Map<string, Promise<Project>>();

/**
 * Runs the config file of the project around `folder`, once, so that this thread knows the EIPs and forks it defines.
 * It costs nothing where there is no such file.
 */
export function loadConfig(folder?: string): Promise<Project> {
  const root = projectRoot(folder);
  const project = projects.get(root) ?? loadProject(root);
  projects.set(root, project);
  return project;
}
