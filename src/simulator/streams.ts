/** The program's standard input, output and error, buffered over the host's callbacks. */

import { Fault } from "./memory.js";

export type StreamName = "output" | "error";

export interface SimulatorIo {
  /** Waits for more standard input. No bytes means that it has ended. All output has been written before. */
  read(): Uint8Array;
  /** The callee may keep the bytes. Returning `false` ends the run quietly, as a closed pipe should. */
  write(stream: "output" | "error", bytes: Uint8Array): boolean | undefined;
  /** Stop with a fault after this many instructions. */
  readonly instructionLimit?: number;
  readonly estimateCycles?: boolean;
  /** Is given the run itself to carry out, and may break that off by throwing an `Interrupt`. */
  readonly guard?: (run: () => void) => void;
}

/** Output is flushed after this many instructions, so that a program that never ends still shows what it printed. */
export const FLUSH_INTERVAL = 1 << 20;

export class Interrupt extends Fault {}

/** Thrown to end the run. */
export class Exit {
  constructor(readonly status: number) {}
}

export const END_OF_INPUT = -1;

/** Bytes to read, with room to put some back. */
export class Input {
  private chunk: Uint8Array = new Uint8Array(0);
  private position = 0;
  private ended = false;
  private readonly putBack: number[] = [];

  constructor(private readonly refill: () => Uint8Array) {}

  get(): number {
    const again = this.putBack.pop();
    if (again !== undefined) return again;
    if (this.position === this.chunk.length && !this.ended) {
      this.chunk = this.refill();
      this.position = 0;
      this.ended = this.chunk.length === 0;
    }
    return this.ended ? END_OF_INPUT : this.chunk[this.position++];
  }

  unget(byte: number): void {
    if (byte !== END_OF_INPUT) this.putBack.push(byte);
  }
}

export class Streams {
  readonly input = new Input(() => {
    this.flush();
    return this.io.read();
  });
  private readonly buffer = new Uint8Array(8192);
  private length = 0;
  /** One buffer for both streams keeps their order. */
  private stream: StreamName = "output";

  constructor(private readonly io: SimulatorIo) {}

  put(stream: StreamName, byte: number): void {
    if (stream !== this.stream || this.length === this.buffer.length) this.flush();
    this.stream = stream;
    this.buffer[this.length++] = byte;
  }

  /** The text has one character for each byte. */
  print(stream: StreamName, text: string): number {
    for (let index = 0; index < text.length; index++) this.put(stream, text.charCodeAt(index));
    return text.length;
  }

  /** Gives `false` if the host wants no more. */
  drain(): boolean {
    const bytes = this.buffer.slice(0, this.length);
    this.length = 0;
    return bytes.length === 0 || this.io.write(this.stream, bytes) !== false;
  }

  flush(): void {
    if (!this.drain()) throw new Exit(0);
  }
}
