// The same request as curl and as Python, and a line to cite it by.
import { button, html } from "../shared/dom.js";
import { dayAndTime } from "../shared/format.js";

const COPIED_MS = 1500;

/** @param {string} text */
const forShell = (text) => `'${text.replaceAll("'", "'\\''")}'`;
/** JSON's strings are valid Python. @param {string} text */
const forPython = (text) => JSON.stringify(text);

/** @param {URL} url @param {string} file */
export const curl = (url, file) =>
  `curl --fail-with-body \\\n  --output ${forShell(file)} \\\n  ${forShell(url.href)}`;

/** @param {URL} url @param {string} file @param {import("./products.js").Product["reader"]} reader */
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

/** @param {string} title @param {string} text */
export function snippet(title, text) {
  const code = html("code", {}, text);
  const copy = button(
    { class: "button", "aria-label": `Copy ${title}` },
    async () => {
      try {
        await navigator.clipboard.writeText(text);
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
