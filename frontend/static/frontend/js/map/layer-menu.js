// The menu of every layer, and of what is drawn over and under them.
import { byId, choice, fill, html, typed } from "../shared/dom.js";
import { state, update } from "./state.js";

const SATELLITE_GROUP = "The satellite alone";

function layerGroups() {
  /** @type {Map<string, HTMLElement[]>} */
  const groups = new Map();
  const pilotsFirst = state.layers.toSorted((a, b) => Number(b.for_pilots) - Number(a.for_pilots));
  for (const { name, title, description, group, for_pilots, outlook } of pilotsFirst) {
    const heading = for_pilots && !outlook ? SATELLITE_GROUP : group;
    const isThere = outlook || !state.frame?.time || state.frame.layers.includes(name);
    const attributes = {
      name: "layer",
      value: name,
      checked: name === state.layer,
      autofocus: name === state.layer,
    };
    const tile = choice(attributes, title, isThere ? description : "Not in this image");
    groups.set(heading, [...(groups.get(heading) ?? []), tile]);
  }
  return [...groups].map(([heading, tiles]) =>
    html("fieldset", {}, html("legend", {}, heading), html("div", { class: "choices" }, ...tiles)),
  );
}

export function startLayerMenu() {
  const menu = typed("layer-menu", HTMLDialogElement);
  const groups = byId("layer-groups");
  byId("layer-button").addEventListener("click", () => {
    fill(groups, ...layerGroups());
    menu.showModal();
  });
  groups.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLInputElement) update({ layer: target.value });
  });
  // Arrow keys send clicks too, with no count. They browse; a real click decides.
  menu.addEventListener("click", ({ target, detail }) => {
    const isChoice = target instanceof HTMLInputElement && groups.contains(target);
    if (target === menu || (isChoice && detail > 0)) menu.close();
  });

  for (const [id, key] of /** @type {const} */ ([
    ["show-reports", "showsReports"],
    ["show-advisories", "showsAdvisories"],
    ["show-clouds", "showsClouds"],
    ["show-heights", "showsHeights"],
  ])) {
    const checkbox = typed(id, HTMLInputElement);
    checkbox.checked = state[key];
    checkbox.addEventListener("change", () => update({ [key]: checkbox.checked }));
  }
}
