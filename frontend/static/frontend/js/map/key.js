// The legend of the picture on the map, under the choice among the outlook's layers.
import { button, byId, fill, html } from "../shared/dom.js";
import { feet, pilotUnit } from "../shared/format.js";
import { keyList, legendOf, outlookPaint, swatch } from "../shared/legend.js";
import { GAPS } from "./outlook-words.js";
import { layerNamed, state, update, watch } from "./state.js";
import { hasClouds } from "./tiles.js";

/** @param {Layer} layer @param {number | null} altitude */
function scopeOf(layer, altitude) {
  if (layer.takes_altitude) return altitude ? `At ${feet(altitude)} MSL` : "Worst at any altitude";
  const unit = layer.unit !== "m" ? pilotUnit(layer) : layer.group === "Confidence" ? "Feet" : "Feet MSL";
  return [unit, state.altitude && "Not by altitude"].filter(Boolean).join(" · ");
}

/** The worst first, and the gaps last. @param {OutlookLayer} layer @param {number | null} altitude */
function outlookLegend({ entries }, altitude) {
  const [gaps, grades] = [true, false].map((isGap) =>
    entries.filter(({ name }) => GAPS.includes(name) === isGap),
  );
  const ungraded = grades.filter(({ name }) => name === "ungraded");
  const [none, ...graded] = grades.filter((entry) => !ungraded.includes(entry));
  const listed = [
    ...graded.toReversed(),
    ...ungraded,
    none,
    ...gaps.filter(({ name }) => altitude || name !== "below_ground"),
  ];
  return keyList(
    listed.map((entry) => [swatch(outlookPaint(entry)), entry.label]),
    "outlook",
  );
}

function followLegend() {
  let drawn = "";
  watch(["shown", "layers", "layer", "altitude", "outlook"], () => {
    const { layer, altitude } = state.shown ?? { layer: layerNamed(state.layer), altitude: state.altitude };
    if (!layer) return;
    const isEstimate = layer.outlook && !state.outlook?.calibrated;
    const lacksClouds = layer.outlook && state.showsClouds && state.shown && !hasClouds(state.shown);
    const note = [
      isEstimate && "Chances are estimates.",
      lacksClouds && "No satellite picture of this time.",
    ];
    const scope = scopeOf(layer, altitude);
    if (drawn === `${layer.name} ${scope} ${note}`) return;
    drawn = `${layer.name} ${scope} ${note}`;
    fill(byId("layer-title"), layer.title).classList.toggle("visually-hidden", Boolean(layer.outlook));
    fill(byId("layer-scope"), scope);
    fill(byId("layer-note"), note.filter(Boolean).join(" "));
    const isAtAltitude = layer.takes_altitude && altitude !== null;
    fill(
      byId("legend"),
      ...(layer.outlook ? [outlookLegend(layer.outlook, altitude)] : legendOf(layer, isAtAltitude)),
    );
  });
}

export function startKey() {
  followLegend();
  const tabs = byId("outlook-layers");
  watch(["layers"], () => {
    const own = state.layers.filter((layer) => layer.outlook);
    fill(
      tabs,
      ...own.map(({ name, title, description }) =>
        button({ value: name, title: description }, () => update({ layer: name }), html("span", {}, title)),
      ),
    );
  });
  watch(["layers", "layer"], () => {
    for (const tab of tabs.querySelectorAll("button")) tab.ariaPressed = String(tab.value === state.layer);
  });
}
