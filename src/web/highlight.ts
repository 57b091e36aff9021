/** Lights up everything on the page that came from one source line, and every use of one name. */

const rules = document.head.appendChild(document.createElement("style"));

export function highlight(line: number | undefined, name: string | undefined): void {
  const ofLine =
    line === undefined ? "" : `[data-line="${line}"] { --lit: var(--pointed); --lit-edge: var(--accent); }`;
  const ofName =
    name === undefined
      ? ""
      : `[data-name="${CSS.escape(name)}"] { background: var(--named); outline: 1px solid; fill: var(--red); font-weight: 700; }`;
  rules.textContent = ofLine + ofName;
}

function attributeAt({ target }: Event, attribute: string): string | undefined {
  return (target instanceof Element && target.closest(`[${attribute}]`)?.getAttribute(attribute)) || undefined;
}

export function lineAt(event: Event): number | undefined {
  return Number(attributeAt(event, "data-line")) || undefined;
}

export function nameAt(event: Event): string | undefined {
  return attributeAt(event, "data-name");
}
