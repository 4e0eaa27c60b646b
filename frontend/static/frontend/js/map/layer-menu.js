// The legend of the picture on the map, and the menu of layers.
import { byId, choice, fill, html, typed } from "../shared/dom.js";
import { feet, pilotUnit } from "../shared/format.js";
import { legendOf } from "../shared/legend.js";
import { layerNamed, state, update, watch } from "./state.js";

const FIRST_GROUP = "For pilots";

/** @param {Layer} layer @param {number | null} altitude */
function scopeOf(layer, altitude) {
  if (layer.takes_altitude) return altitude ? `At ${feet(altitude)} MSL` : "Worst at any altitude";
  if (layer.unit === "m") return layer.group === "Confidence" ? "Feet" : "Feet MSL";
  return pilotUnit(layer);
}

function followLegend() {
  let drawn = "";
  watch(["shown", "layers", "layer", "altitude"], () => {
    const { layer, altitude } = state.shown ?? { layer: layerNamed(state.layer), altitude: state.altitude };
    if (!layer || drawn === `${layer.name} ${altitude}`) return;
    drawn = `${layer.name} ${altitude}`;
    byId("layer-title").textContent = layer.title;
    byId("layer-scope").textContent = scopeOf(layer, altitude);
    fill(byId("legend"), ...legendOf(layer));
  });
}

function layerGroups() {
  /** @type {Map<string, HTMLElement[]>} */
  const groups = new Map([[FIRST_GROUP, []]]);
  for (const { name, title, description, group, for_pilots } of state.layers) {
    const heading = for_pilots ? FIRST_GROUP : group;
    const isInImage = !state.frame?.time || state.frame.layers.includes(name);
    const attributes = {
      name: "layer",
      value: name,
      checked: name === state.layer,
      autofocus: name === state.layer,
    };
    const tile = choice(attributes, title, isInImage ? description : "Not in this image");
    groups.set(heading, [...(groups.get(heading) ?? []), tile]);
  }
  return [...groups].map(([heading, tiles]) =>
    html("fieldset", {}, html("legend", {}, heading), html("div", { class: "choices" }, ...tiles)),
  );
}

export function startLayerMenu() {
  followLegend();
  const menu = typed("layer-menu", HTMLDialogElement);
  const groups = byId("layer-groups");
  byId("layer-button").addEventListener("click", () => {
    fill(groups, ...layerGroups());
    menu.showModal();
  });
  groups.addEventListener("change", ({ target }) => {
    const layer = target instanceof HTMLInputElement && layerNamed(target.value);
    if (layer) update({ layer: layer.name, altitude: layer.takes_altitude ? state.altitude : null });
  });
  // Arrow keys send clicks too, with no count. They browse; a real click decides.
  menu.addEventListener("click", ({ target, detail }) => {
    const isChoice = target instanceof HTMLInputElement && groups.contains(target);
    if (target === menu || (isChoice && detail > 0)) menu.close();
  });

  for (const [id, key] of /** @type {const} */ ([
    ["show-reports", "showsReports"],
    ["show-heights", "showsHeights"],
  ])) {
    const checkbox = typed(id, HTMLInputElement);
    checkbox.checked = state[key];
    checkbox.addEventListener("change", () => update({ [key]: checkbox.checked }));
  }
}
