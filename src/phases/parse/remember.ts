/** Spares Ohm from being asked the same thing twice. */

/** A parse tree takes about a kilobyte for each character. Past this many, all is forgotten. */
const mostCharacters = 50_000;

export function remembering<Answer extends object | string>(ask: (text: string) => Answer): (text: string) => Answer {
  const answers = new Map<string, Answer>();
  let characters = 0;
  return (text) => {
    const known = answers.get(text);
    if (known) return known;
    const answer = ask(text);
    answers.set(text, answer);
    characters += text.length;
    if (characters > mostCharacters) {
      answers.clear();
      characters = 0;
    }
    return answer;
  };
}
