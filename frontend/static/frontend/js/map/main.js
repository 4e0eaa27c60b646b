// Starts the map page.
import { startRouteBriefing } from "../route/briefing.js";
import { startRouteForm } from "../route/form.js";
import { drawRoute } from "../route/line.js";
import { createMap } from "../shared/basemap.js";
import { byId } from "../shared/dom.js";
import { debounced } from "../shared/timing.js";
import { drawAdvisories, followAdvisories } from "./advisories.js";
import { startAirports } from "./airports.js";
import { startAltitude } from "./altitude.js";
import { startCamera } from "./camera.js";
import { followCatalogue } from "./catalogue.js";
import { startClock } from "./clock.js";
import { startDismissal } from "./dismissal.js";
import { startHeights } from "./heights.js";
import { startInspector } from "./inspector.js";
import { startKey } from "./key.js";
import { startLayerMenu } from "./layer-menu.js";
import { startLoop } from "./loop.js";
import { startNotices } from "./notices.js";
import { startPicking } from "./picking.js";
import { startPin } from "./pin.js";
import { drawReports } from "./report-marks.js";
import { followReports } from "./reports.js";
import { startSearch } from "./search.js";
import { state, watch } from "./state.js";
import { startStillImage } from "./still-image.js";
import { startTimeBar } from "./time-bar.js";
import { readView, viewQuery } from "./view.js";
import { startWeather } from "./weather.js";

/** Safari refuses more than a few changes of address a second. */
const ADDRESS_PAUSE_MS = 200;

followCatalogue();
followReports();
followAdvisories();
startClock();
startNotices();
startKey();
startLayerMenu();
startAltitude();
startTimeBar();
startLoop();
startSearch();
startInspector();
startRouteForm();
startRouteBriefing();
startDismissal();
watch(
  /** @type {(keyof import("./view.js").View)[]} */ (Object.keys(readView(""))),
  debounced(() => history.replaceState(null, "", location.pathname + viewQuery(state)), ADDRESS_PAUSE_MS),
);

// The weather's tiles bring their own ground.
const map = await createMap(byId("map"), "Icing map", { hasGround: false });
if (map) {
  startCamera(map);
  // From the bottom layer to the top.
  startWeather(map);
  startAirports(map);
  drawAdvisories(map);
  startHeights(map);
  drawRoute(map);
  drawReports(map);
  startPin(map);
  startPicking(map);
} else {
  startStillImage();
}
