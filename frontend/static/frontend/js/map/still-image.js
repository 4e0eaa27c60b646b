// Without WebGL, the server's annotated image stands in for the map.
import { apiUrl } from "../shared/api.js";
import { byId, fill, html } from "../shared/dom.js";
import { layerNamed, state, update, watch } from "./state.js";

export function startStillImage() {
  const container = byId("map");
  byId("map-buttons").hidden = byId("route-draw").hidden = true;
  update({ hasWebGl: false });
  watch(["frame", "looping", "layer", "altitude", "isOffline"], () => {
    const [frame, layer, { altitude }] = [state.looping ?? state.frame, layerNamed(state.layer), state];
    const src = frame && apiUrl(`scenes/${frame.address}/${state.layer}.png`, { altitude_ft: altitude });
    container.dataset.wanted = src ?? "";
    /** @param {HTMLImageElement | null} image */
    const show = (image) => {
      if (container.dataset.wanted !== (src ?? "")) return;
      const isWaiting = !frame && !state.isOffline;
      const blank =
        !isWaiting && html("p", { class: "no-still-image" }, "No picture. Icing is not ruled out.");
      fill(container, image ?? blank).ariaBusy = String(isWaiting);
      update({ shown: image && frame && layer ? { frame, layer, altitude } : null });
    };
    if (!layer || !frame?.layers.includes(layer.name)) return show(null);
    const image = html("img", { class: "still-image", src, alt: `Map of ${layer.title.toLowerCase()}` });
    if (container.querySelector("img")?.getAttribute("src") !== src) container.ariaBusy = "true";
    image.decode().then(
      () => show(image),
      () => show(null),
    );
  });
}
