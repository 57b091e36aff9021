/** The worker's end of `Background`: one request in, any number of progress messages and then one answer out. */

export type Request<Question> = { question: Question } | "hurry";

export type Reply<Answer, Progress> = { answer: Answer } | { progress: Progress } | { failure: string };

/** A service that waits now and then can hear from `hurry` that it should answer with what it has. */
export type Service<Question, Answer, Progress = never> = (
  question: Question,
  progress: (progress: Progress) => void,
  hurry: AbortSignal,
) => Answer | Promise<Answer>;

export function serve<Question, Answer, Progress>(service: Service<Question, Answer, Progress>): void {
  const reply = (message: Reply<Answer, Progress>): void => self.postMessage(message);
  let hurry = new AbortController();
  self.onmessage = async ({ data }: MessageEvent<Request<Question>>) => {
    if (data === "hurry") return hurry.abort();
    hurry = new AbortController();
    try {
      reply({ answer: await service(data.question, (progress) => reply({ progress }), hurry.signal) });
    } catch (error) {
      reply({ failure: error instanceof Error ? error.message : `${error}` });
    }
  };
}
