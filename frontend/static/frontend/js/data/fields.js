// Fills the form's lists from the API.
import { byId, choice, fill, html, typed } from "../shared/dom.js";
import { dayAndTime } from "../shared/format.js";
import { RESOLUTIONS_DEG } from "./grids.js";
import { PRODUCTS } from "./products.js";

export function addProducts() {
  const tiles = Object.entries(PRODUCTS).map(([value, { title, explanation }], i) =>
    choice({ name: "product", value, checked: i === 0 }, title, explanation),
  );
  fill(byId("products"), ...tiles);
  byId("resolution").append(...RESOLUTIONS_DEG.map((deg) => html("option", { value: `${deg}` }, `${deg}°`)));
}

/** @param {Layer} layer */
function layerBox({ name, title, description, for_pilots, kind }) {
  const checked = for_pilots && kind !== "image";
  const box = html("input", { type: "checkbox", name: "layers", value: name, checked });
  return html("label", { class: "check", title: `${name}: ${description}` }, box, title);
}

/** @param {Layer[]} layers */
export function addLayers(layers) {
  for (const [i, group] of [...new Set(layers.map((layer) => layer.group))].entries()) {
    const members = layers.filter((layer) => layer.group === group);
    const options = members.map(({ name, title }) => html("option", { value: name }, title));
    byId("layer").append(html("optgroup", { label: group }, ...options));
    const summary = html("summary", {}, group, html("span"));
    byId("layers").append(
      html("details", { open: i === 0 }, summary, html("div", {}, ...members.map(layerBox))),
    );
  }
}

/** So that a folded group still shows what is picked in it. */
export function countPickedLayers() {
  for (const group of byId("layers").children) {
    const count = group.querySelectorAll(":checked").length;
    group.querySelector("summary span")?.replaceChildren(count ? `${count} picked` : "");
  }
}

/** @param {Page<CataloguedScene>} page @param {string | null} chosenId null leaves the choice open */
export function listScenes({ results, next }, chosenId) {
  const options = results.map(({ id, time, platform, sector, sample }) =>
    html(
      "option",
      { value: id, selected: id === chosenId },
      [dayAndTime(time), platform, sector, sample && "sample"].filter(Boolean).join(" · "),
    ),
  );
  const more = next && html("option", { disabled: true }, "Narrow the times to see older images");
  const open = chosenId === null && html("option", { value: "" }, "Pick an image");
  fill(typed("scene", HTMLSelectElement), open, ...options, more);
}

/** @param {string[]} needs */
export function showOnly(needs) {
  for (const part of document.querySelectorAll("[data-needs]")) {
    const serves = part.getAttribute("data-needs")?.split(" ") ?? [];
    part.toggleAttribute("hidden", !serves.some((need) => needs.includes(need)));
  }
}
