// Ohm builds forty Unicode patterns as it loads. These are built when they are used, which for CiviC is never.

const sourceOf = (name) => (name === "Ltmo" ? String.raw`\p{Lt}|\p{Lm}|\p{Lo}` : String.raw`\p{${name}}`);

export const UnicodeCategories = new Proxy(
  {},
  { has: () => true, get: (_, name) => ({ test: (text) => new RegExp(sourceOf(name), "u").test(text) }) },
);

export const UnicodeBinaryProperties = UnicodeCategories;
