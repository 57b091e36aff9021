/** Runs a job in a worker, so that the page stays alive and the job can be stopped. */

import { embedded } from "./dom.js";
import type { Reply } from "./workers/serve.js";

/** A page that is opened from a file may start workers only from text that it holds, which the build compressed. */
async function unpack(id: string): Promise<string> {
  const packed = Uint8Array.from(atob(embedded<string>(id)), (character) => character.charCodeAt(0));
  const script = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return URL.createObjectURL(new Blob([await new Response(script).blob()], { type: "text/javascript" }));
}

const scriptUrls = { compiler: await unpack("compiler"), graphviz: await unpack("graphviz") };

export class Background<Question, Answer, Progress = never> {
  private worker: Worker | undefined;
  private busy = false;

  constructor(
    private readonly script: keyof typeof scriptUrls,
    private readonly job?: string,
  ) {}

  /** A new question stops the one before, whose promise is then never settled. */
  ask(question: Question, onProgress?: (progress: Progress) => void): Promise<Answer> {
    this.stop();
    this.busy = true;
    this.worker ??= new Worker(scriptUrls[this.script], { name: this.job });
    const { worker } = this;
    worker.postMessage(question);
    return new Promise((resolve, reject) => {
      worker.onerror = ({ message }) => reject(new Error(message));
      worker.onmessage = ({ data }: MessageEvent<Reply<Answer, Progress>>) => {
        if ("progress" in data) return onProgress?.(data.progress);
        this.busy = false;
        if ("answer" in data) resolve(data.answer);
        else reject(new Error(data.failure));
      };
    });
  }

  stop(): void {
    if (!this.busy || !this.worker) return;
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = undefined;
    this.busy = false;
  }
}
