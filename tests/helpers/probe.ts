export {
  AT_FORK,
  acrossFork,
  BEFORE_FORK,
  deployProbe,
  expectWord,
  type ProbeOptions,
  probe,
  type Step,
} from "evmfill";
