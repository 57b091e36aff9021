/** The worker's end of `Background`: one request in, any number of progress messages and then one answer out. */

export type Reply<Answer, Progress> = { answer: Answer } | { progress: Progress } | { failure: string };

export type Service<Question, Answer, Progress = never> = (
  question: Question,
  progress: (progress: Progress) => void,
) => Answer | Promise<Answer>;

export function serve<Question, Answer, Progress>(service: Service<Question, Answer, Progress>): void {
  const reply = (message: Reply<Answer, Progress>): void => self.postMessage(message);
  self.onmessage = async ({ data }: MessageEvent<Question>) => {
    try {
      reply({ answer: await service(data, (progress) => reply({ progress })) });
    } catch (error) {
      reply({ failure: error instanceof Error ? error.message : `${error}` });
    }
  };
}
