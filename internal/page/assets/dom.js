// Finds and builds elements. Strings become text nodes, never markup.

/**
 * Returns an element of index.html.
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} kind
 */
export function control(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return found;
}

/** @param {string} id */
export const part = (id) => control(id, HTMLElement);

/**
 * Returns an element of a template's copy, by its data-part.
 * @template {Element} T
 * @param {Element} root
 * @param {string} name
 * @param {new () => T} kind
 */
export function controlOf(root, name, kind) {
  const found = root.querySelector(`[data-part="${name}"]`);
  if (!(found instanceof kind)) throw new Error(`#${root.id} has no ${kind.name} ${name}`);
  return found;
}

/**
 * @param {Element} root
 * @param {string} name
 */
export const partOf = (root, name) => controlOf(root, name, HTMLElement);

/**
 * Writes a text only if it is new, since screen readers announce each write.
 * @param {Element} element
 * @param {string} text
 */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Fills a list of options, but leaves it alone if they are the same: the user may have it open.
 * @param {HTMLElement} list
 * @param {HTMLOptionElement[]} options
 */
export function offer(list, options) {
  const same = list.children.length === options.length && options.every((option, i) => option.isEqualNode(list.children[i] ?? null));
  if (!same) list.replaceChildren(...options);
}

/**
 * Fills a description list.
 * @param {HTMLElement} list
 * @param {[label: string, value: string][]} figures
 */
export function showFigures(list, figures) {
  list.replaceChildren(...figures.map(([label, value]) => html("div", "", html("dt", "", label), html("dd", "", value))));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function html(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * @param {string} label
 * @param {() => void} act
 */
export function button(label, act) {
  const element = html("button", "", label);
  element.type = "button";
  element.addEventListener("click", act);
  return element;
}
