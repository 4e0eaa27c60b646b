// The same request as curl and as Python, and a line to cite it by.
import { button, fill, html } from "../shared/dom.js";
import { dayAndTime } from "../shared/format.js";

const COPIED_MS = 1500;

/** @param {string} text */
const forShell = (text) => `'${text.replaceAll("'", "'\\''")}'`;
/** JSON's strings are valid Python. @param {string} text */
const forPython = (text) => JSON.stringify(text);

/** @param {URL} url @param {string} file */
export const curl = (url, file) =>
  `curl --fail-with-body \\\n  --output ${forShell(file)} \\\n  ${forShell(url.href)}`;

/** @param {URL} url @param {string} file @param {import("./products.js").Reader | undefined} reader */
export function python(url, file, reader) {
  const params = [...url.searchParams].map(
    ([name, value]) => `        ${forPython(name)}: ${forPython(value)},`,
  );
  return [
    "from pathlib import Path",
    "",
    ...["import requests", reader?.imports].filter(Boolean).sort(),
    "",
    "response = requests.get(",
    `    ${forPython(url.origin + url.pathname)},`,
    ...(params.length ? ["    params={", ...params, "    },"] : []),
    "    timeout=300,",
    ")",
    "response.raise_for_status()",
    `path = Path(${forPython(file)})`,
    "path.write_bytes(response.content)",
    ...(reader ? [reader.code("path")] : []),
  ].join("\n");
}

/** @param {CataloguedScene} scene */
export function citation({ id, platform, instrument, time, revision, provenance, links }) {
  const what = `cloud and icing products from ${platform} ${instrument.toUpperCase()}, ${dayAndTime(time)}`;
  return `Rimecast ${provenance.code_version}: ${what}. Scene ${id}, revision ${revision}. ${links.stac}`;
}

/** @param {string} title */
function snippet(title) {
  const code = html("code");
  const copy = button(
    { class: "button", "aria-label": `Copy ${title}` },
    async () => {
      try {
        await navigator.clipboard.writeText(code.textContent);
        copy.textContent = "Copied";
      } catch {
        // Plain HTTP has no clipboard, so the user copies the selection.
        getSelection()?.selectAllChildren(code);
        copy.textContent = "Selected";
      }
      setTimeout(() => copy.replaceChildren("Copy"), COPIED_MS);
    },
    "Copy",
  );
  const heading = html("div", { class: "panel-heading" }, html("h3", {}, title), copy);
  return html("div", { "data-snippet": title }, heading, html("pre", {}, code));
}

/**
 * Leaving a field redraws these between a press on Copy and its release, so the buttons must stay in place.
 * @param {HTMLElement} holder @param {Record<string, string>} texts by title
 */
export function showSnippets(holder, texts) {
  const shown = [...holder.children].map((child) => child.getAttribute("data-snippet"));
  if (shown.join() !== Object.keys(texts).join()) fill(holder, ...Object.keys(texts).map(snippet));
  for (const [i, text] of Object.values(texts).entries())
    holder.querySelectorAll("code")[i].textContent = text;
}
