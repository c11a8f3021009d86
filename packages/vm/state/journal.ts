/** Earlier values of fields and map entries, to go back to. A full block writes millions, so none is an object. */
export class Journal {
  /** A target, a key and a value for each change. */
  private readonly entries: unknown[] = [];

  get length(): number {
    return this.entries.length;
  }

  saveField<Target extends object, Key extends keyof Target>(target: Target, key: Key, value: Target[Key]): void {
    this.entries.push(target, key, value);
  }

  saveEntry<Key, Value>(map: Map<Key, Value>, key: Key, value: Value): void {
    this.entries.push(map, key, value);
  }

  undoTo(length: number): void {
    const { entries } = this;
    while (entries.length > length) {
      const value = entries.pop();
      const key = entries.pop();
      const target = entries.pop();
      if (target instanceof Map) target.set(key, value);
      else (target as Record<string, unknown>)[key as string] = value;
    }
  }

  clear(): void {
    this.entries.length = 0;
  }
}
