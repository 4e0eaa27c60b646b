// Builds elements. Text only ever enters the page as text nodes, so no report or place name can inject markup.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined>} Attributes */

/**
 * @template {Element} T
 * @param {T} element
 * @param {Child[]} children those that are false, empty or missing are left out
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.flatMap((child) => child || []));
  return element;
}

/** @template {Element} T @param {T} element @param {Attributes} attributes @param {Child[]} children */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value != null) element.setAttribute(name, value === true ? "" : String(value));
  }
  return fill(element, ...children);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} [attributes] @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return build(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} [attributes] @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {Attributes} attributes @param {() => void} onClick @param {Child[]} children */
export function button(attributes, onClick, ...children) {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", onClick);
  return element;
}

/** @param {string} name a symbol of sprites.html */
export function icon(name) {
  return svg("svg", { class: "icon", "aria-hidden": "true" }, svg("use", { href: `#i-${name}` }));
}

/** @template {Element} T @param {string} id @param {new () => T} type */
export function typed(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`The page has no ${type.name} #${id}`);
  return element;
}

/** @param {string} id */
export const byId = (id) => typed(id, HTMLElement);

/** @param {Attributes} attributes of the input @param {string} title @param {string} explanation */
export function choice(attributes, title, explanation) {
  return html(
    "label",
    { class: "choice" },
    html("input", { type: "radio", ...attributes }),
    html("strong", {}, title),
    html("span", {}, explanation),
  );
}

/** @param {"info" | "caution" | "danger"} tone @param {Child[]} children */
export function notice(tone, ...children) {
  const symbol = icon(tone === "info" ? "info" : "warning");
  return html("p", { class: `notice ${tone}` }, symbol, html("span", {}, ...children));
}

/** @param {(readonly [string, string | false | null | undefined])[]} rows those with no value are left out */
export function facts(rows) {
  return html(
    "dl",
    { class: "facts" },
    ...rows.map(([name, value]) => value && html("div", {}, html("dt", {}, name), html("dd", {}, value))),
  );
}
