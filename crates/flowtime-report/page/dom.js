// Access to the document. Text enters it as text nodes only, never as markup.

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id */
export function inputById(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

const rootStyle = getComputedStyle(document.documentElement);
/** @type {Map<string, string>} */
const knownColours = new Map();

/** A colour of the style sheet, by the name of its variable. @param {string} name */
export function colour(name) {
  if (!knownColours.has(name)) knownColours.set(name, rootStyle.getPropertyValue(`--${name}`).trim());
  return /** @type {string} */ (knownColours.get(name));
}

/** The page's typeface, for a canvas. @param {number} pixels */
export function font(pixels, weight = 400) {
  return `${weight} ${pixels}px ${rootStyle.fontFamily}`;
}
