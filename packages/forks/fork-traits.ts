/** What is known of a fork besides its rules. */
export interface ForkTraits {
  /** The name in fixtures and for transition tools, where it is not the fork's own. */
  readonly clientName?: string;
  readonly deployed?: boolean;
  /** Left out of ranges such as `--from` and `--until`; filled only when named. */
  readonly ignored?: boolean;
  /** The EVM version for solc and the first release that has it. Inherited. */
  readonly solc?: readonly [evmVersion: string, since: string];
}
