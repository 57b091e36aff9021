/** A set of small numbers, as a bit for each. */

export class BitSet {
  readonly words: Int32Array;

  constructor(readonly capacity: number) {
    this.words = new Int32Array((capacity + 31) >> 5);
  }

  has(member: number): boolean {
    return (this.words[member >> 5] & (1 << member)) !== 0;
  }

  add(member: number): void {
    this.words[member >> 5] |= 1 << member;
  }

  addAll(members: readonly number[]): this {
    for (let index = 0; index < members.length; index++) this.add(members[index]);
    return this;
  }

  fill(): this {
    this.words.fill(-1);
    if (this.capacity % 32 !== 0) this.words[this.words.length - 1] = ~(-1 << this.capacity);
    return this;
  }

  delete(member: number): void {
    this.words[member >> 5] &= ~(1 << member);
  }

  copy(): BitSet {
    const copy = new BitSet(this.capacity);
    copy.words.set(this.words);
    return copy;
  }

  /** In increasing order. */
  members(): number[] {
    const members: number[] = [];
    for (let index = 0; index < this.words.length; index++) {
      for (let word = this.words[index]; word !== 0; word &= word - 1) {
        members.push(32 * index + 31 - Math.clz32(word & -word));
      }
    }
    return members;
  }
}
