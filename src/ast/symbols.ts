/** A symbol table: nested scopes, in which an inner declaration hides an outer one until its scope ends. */
export class Scopes<Meaning> {
  /** For each name, its declarations in the open scopes, innermost last. */
  private readonly meanings = new Map<string, { meaning: Meaning; depth: number }[]>();
  private readonly declared: string[][] = [[]];

  enter(): void {
    this.declared.push([]);
  }

  leave(): void {
    for (const name of this.declared.pop() ?? []) this.meanings.get(name)?.pop();
  }

  declare(name: string, meaning: Meaning): void {
    const entry = { meaning, depth: this.declared.length };
    const entries = this.meanings.get(name);
    if (entries) entries.push(entry);
    else this.meanings.set(name, [entry]);
    this.declared[this.declared.length - 1].push(name);
  }

  find(name: string): Meaning | undefined {
    return this.meanings.get(name)?.at(-1)?.meaning;
  }

  findInInnermost(name: string): Meaning | undefined {
    const entry = this.meanings.get(name)?.at(-1);
    return entry?.depth === this.declared.length ? entry.meaning : undefined;
  }

  /** The visible names, nearest first. */
  *names(): Iterable<string> {
    for (const scope of this.declared.toReversed()) yield* scope;
  }
}
