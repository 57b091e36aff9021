/** Builds elements. Strings always become text nodes, so that no source text is ever read as markup. */

export type Content = Node | string | false | undefined | readonly Content[];

type Tags = HTMLElementTagNameMap;

/** `attributes` are for what has no writable property, such as `data-line`. */
export function element<Tag extends keyof Tags>(
  tag: Tag,
  properties: Partial<Omit<Tags[Tag], "attributes">> & { attributes?: Record<string, string | number | undefined> },
  ...content: Content[]
): Tags[Tag] {
  const made = document.createElement(tag);
  const { attributes = {}, ...rest } = properties;
  fill(made, content);
  Object.assign(made, rest);
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) made.setAttribute(name, `${value}`);
  return made;
}

export function div(className: string, ...content: Content[]): HTMLDivElement {
  return element("div", { className }, content);
}

export function span(className: string, ...content: Content[]): HTMLSpanElement {
  return element("span", { className }, content);
}

/** Replaces an element's content. */
export function fill(parent: Element, ...content: Content[]): void {
  const add = (item: Content): void => {
    if (typeof item === "string" || item instanceof Node) parent.append(item);
    else if (item) item.forEach(add);
  };
  parent.replaceChildren();
  add(content);
}

/** `description` is for a button whose text is only a sign. */
export function button(text: string, onclick: () => void, description?: string): HTMLButtonElement {
  return element(
    "button",
    { type: "button", onclick, attributes: { title: description, "aria-label": description } },
    text,
  );
}

export function checkbox(text: string, checked: boolean, choose: (checked: boolean) => void): HTMLElement {
  const box = element("input", { type: "checkbox", checked, onchange: () => choose(box.checked) });
  return element("label", {}, box, text);
}

/** A labelled drop-down list of `[value, text]` choices. */
export function dropDown<Value>(
  label: string,
  choices: readonly (readonly [Value, string])[],
  current: Value,
  choose: (value: Value) => void,
): HTMLElement {
  const list = element(
    "select",
    { ariaLabel: label, onchange: () => choose(choices[list.selectedIndex][0]) },
    choices.map(([value, text]) => element("option", { selected: value === current }, text)),
  );
  return element("label", {}, span("caption", label), list);
}

/** Radio buttons that look like tabs, which gives them the arrow keys for free. */
export function tabs<Value>(
  name: string,
  choices: readonly (readonly [Value, string])[],
  current: Value,
  choose: (value: Value) => void,
): HTMLElement {
  const tab = ([value, text]: readonly [Value, string]): HTMLElement =>
    element(
      "label",
      {},
      element("input", { type: "radio", name, checked: value === current, onchange: () => choose(value) }),
      text,
    );
  return element("div", { className: "tabs", role: "radiogroup", ariaLabel: name }, choices.map(tab));
}

/** Like `fill`, but the control that had the focus keeps it, although it is made anew. */
export function refill(parent: Element, ...content: Content[]): void {
  const controls = (): HTMLElement[] => [...parent.querySelectorAll<HTMLElement>("input, select, button")];
  const focused = controls().findIndex((control) => control.matches(":focus"));
  fill(parent, content);
  controls()[focused]?.focus({ preventScroll: true });
}

/** Centres a part that is out of view. `scrollIntoView` would move the whole page too, on a phone. */
export function scrollWithin(box: Element, part: Element | null | undefined): void {
  if (!part) return;
  const [outer, { left, right, top, bottom }] = [box.getBoundingClientRect(), part.getBoundingClientRect()];
  box.scrollBy(
    left < outer.left || right > outer.right ? (left + right - outer.left - outer.right) / 2 : 0,
    top < outer.top || bottom > outer.bottom ? (top + bottom - outer.top - outer.bottom) / 2 : 0,
  );
}

/** The value that `jsonElement` put in the page. */
export function embedded<Value>(id: string): Value {
  return JSON.parse(document.getElementById(id)?.textContent ?? "");
}

export function remInPixels(): number {
  return Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
}
