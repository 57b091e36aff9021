/** Runs a job in a worker, so that the page stays alive and the job can be stopped. */

import { embedded } from "./dom.js";
import type { Reply, Request, Service } from "./workers/serve.js";

/** A page that is opened from a file may start workers only from text that it holds, which the build compressed. */
async function unpack(id: string): Promise<string> {
  const packed = Uint8Array.from(atob(embedded<string>(id)), (character) => character.charCodeAt(0));
  const script = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return URL.createObjectURL(new Blob([await new Response(script).blob()], { type: "text/javascript" }));
}

const scriptUrls = { compiler: await unpack("compiler"), graphviz: await unpack("graphviz") };

/** Milliseconds that a job which is no longer wanted gets to end by itself. A new worker runs slowly at first. */
const patience = 500;

type AnyService = Service<never, unknown, unknown>;
type ProgressOf<Job extends AnyService> = Parameters<Parameters<Job>[1]>[0];

/** `Job` is the type of the function that the worker serves. */
export class Background<Job extends AnyService> {
  private worker: Worker | undefined;
  /** Settles when the worker has nothing to do. */
  private work: Promise<void> | undefined;
  private abandon: (() => void) | undefined;
  /** The question whose answer is still wanted. */
  private wanted: object | undefined;

  constructor(
    private readonly script: keyof typeof scriptUrls,
    private readonly job?: string,
  ) {}

  get isBusy(): boolean {
    return this.wanted !== undefined;
  }

  /** A new question stops the one before, whose promise is then never settled. */
  ask(
    question: Parameters<Job>[0],
    onProgress?: (progress: ProgressOf<Job>) => void,
  ): Promise<Awaited<ReturnType<Job>>> {
    this.stop();
    const asked = {};
    this.wanted = asked;
    return new Promise((resolve, reject) => {
      const hear = (reply: Reply<Awaited<ReturnType<Job>>, ProgressOf<Job>>): void => {
        if (this.wanted !== asked) return;
        if (!("progress" in reply)) this.wanted = undefined;
        if ("progress" in reply) onProgress?.(reply.progress);
        else if ("answer" in reply) resolve(reply.answer);
        else reject(new Error(reply.failure));
      };
      void Promise.resolve(this.work).then(() => this.wanted === asked && this.start(question, hear));
    });
  }

  /** Asks the job to answer with what it has. */
  hurry(): void {
    this.worker?.postMessage("hurry" satisfies Request<never>);
  }

  stop(): void {
    if (this.abandon) this.hurry();
    this.wanted = undefined;
    this.abandon?.();
    this.abandon = undefined;
  }

  private start<Answer, Progress>(question: unknown, hear: (reply: Reply<Answer, Progress>) => void): void {
    this.worker ??= new Worker(scriptUrls[this.script], { name: this.job });
    const { worker } = this;
    this.work = new Promise((resolve) => {
      let deadline: ReturnType<typeof setTimeout> | undefined;
      const end = (): void => {
        clearTimeout(deadline);
        this.abandon = undefined;
        resolve();
      };
      const kill = (): void => {
        worker.onmessage = null;
        worker.terminate();
        this.worker = undefined;
        end();
      };
      this.abandon = () => (deadline = setTimeout(kill, patience));
      worker.onerror = ({ message }) => {
        kill();
        hear({ failure: message });
      };
      worker.onmessage = ({ data }: MessageEvent<Reply<Answer, Progress>>) => {
        if (!("progress" in data)) end();
        hear(data);
      };
    });
    worker.postMessage({ question } satisfies Request<unknown>);
  }
}
