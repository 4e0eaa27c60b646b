// What can be downloaded, and the request that each makes of a selection.
import { apiUrl } from "../shared/api.js";
import { gridOf } from "./grids.js";

const MAX_LOOP_FRAMES = 48;

/**
 * @typedef {object} Selection
 * @property {string} scene
 * @property {string} start
 * @property {string} end
 * @property {string} bbox empty for the whole image
 * @property {string} area the box, or else the image's bounds
 * @property {string} time
 * @property {string} step_minutes
 * @property {string} resolution_deg empty for the finest that fits
 * @property {string} altitudes_ft
 * @property {string} altitude_ft
 * @property {string} grid_format
 * @property {string} areas_format
 * @property {string} lat
 * @property {string} lon
 * @property {string} layer
 * @property {string} layers with commas
 */

/** @typedef {"period" | "moment" | "scene" | "box" | "point" | "grid" | "altitudes" | "altitude" | "layer" | "layers"} Part */
/** @typedef {{imports: string, code: (file: string) => string}} Reader Python that opens the file */

/**
 * @typedef {object} Product
 * @property {string} title
 * @property {string} explanation
 * @property {Part[]} needs the parts of the form that it reads
 * @property {(selection: Selection) => string} url
 * @property {(selection: Selection) => string} file
 * @property {Reader | ((selection: Selection) => Reader | undefined)} [reader]
 */

/** @type {Reader} */
const NETCDF = { imports: "import xarray as xr", code: (file) => `data = xr.open_dataset(${file})` };
/** @type {Reader} */
const ZIPPED_ZARR = {
  imports: "import xarray as xr\nimport zarr",
  code: (file) => `data = xr.open_zarr(zarr.storage.ZipStore(${file}))`,
};
/** @type {Reader} */
const JSON_BODY = { imports: "", code: () => "data = response.json()" };

/** @param {boolean} isOutlook @returns {Pick<Product, "url" | "file" | "reader">} */
const gridded = (isOutlook) => ({
  url: (chosen) => {
    const { start, end, area, step_minutes, altitudes_ft, layers } = chosen;
    const grid = { start, end, bbox: area, step_minutes, resolution_deg: gridOf(chosen, isOutlook).deg };
    return apiUrl(`export.${chosen.grid_format}`, {
      ...grid,
      ...(isOutlook ? { altitudes_ft } : { layers }),
    });
  },
  file: ({ grid_format }) => `${isOutlook ? "outlook" : "layers"}.${grid_format}`,
  reader: ({ grid_format }) => (grid_format === "nc" ? NETCDF : ZIPPED_ZARR),
});

/** @type {Record<string, Product>} */
export const PRODUCTS = {
  netcdf: {
    title: "netCDF subset",
    explanation: "CF, with units, flags and provenance",
    needs: ["period", "scene", "box", "layers"],
    url: ({ scene, bbox, layers }) => apiUrl(`scenes/${scene}/data.nc`, { bbox, layers }),
    file: ({ scene }) => `${scene}.nc`,
    reader: NETCDF,
  },
  outlook: {
    title: "Outlook on a grid",
    explanation: "By time and altitude, as netCDF or Zarr",
    needs: ["period", "box", "grid", "altitudes"],
    ...gridded(true),
  },
  areas: {
    title: "Icing areas",
    explanation: "At one altitude, as GeoJSON or KMZ",
    needs: ["moment", "box", "altitude"],
    url: ({ areas_format, area, altitude_ft, time }) =>
      apiUrl(`areas.${areas_format}`, { bbox: area, altitude_ft, time }),
    file: ({ areas_format, altitude_ft }) => `icing-${altitude_ft}ft.${areas_format}`,
    reader: ({ areas_format }) => (areas_format === "geojson" ? JSON_BODY : undefined),
  },
  grid: {
    title: "Layers on a grid",
    explanation: "Through time, as netCDF or Zarr",
    needs: ["period", "box", "grid", "layers"],
    ...gridded(false),
  },
  cog: {
    title: "GeoTIFF",
    explanation: "One whole layer, cloud-optimised",
    needs: ["period", "scene", "layer"],
    url: ({ scene, layer }) => apiUrl(`scenes/${scene}/${layer}.tif`),
    file: ({ scene, layer }) => `${scene}-${layer}.tif`,
    reader: {
      imports: "import rasterio",
      code: (file) =>
        `with rasterio.open(${file}) as tif:\n    data = tif.read(masked=True) * tif.scales[0] + tif.offsets[0]`,
    },
  },
  series: {
    title: "Time series",
    explanation: "One point through time, as CSV with units",
    needs: ["period", "point", "layers"],
    url: ({ lat, lon, start, end, layers }) =>
      apiUrl("series.csv", { lat, lon, start, end, layers, units: "true" }),
    file: () => "series.csv",
    reader: {
      imports: "import pandas as pd",
      code: (file) => `data = pd.read_csv(${file}, parse_dates=["time"])`,
    },
  },
  statistics: {
    title: "Statistics",
    explanation: "Of each layer over a box, as JSON",
    needs: ["period", "scene", "box", "layers"],
    url: ({ scene, bbox, layers }) => apiUrl(`scenes/${scene}/statistics/`, { bbox, layers }),
    file: ({ scene }) => `${scene}-statistics.json`,
    reader: JSON_BODY,
  },
  image: {
    title: "Annotated image",
    explanation: "PNG with title, legend and outlines",
    needs: ["period", "scene", "box", "layer"],
    url: ({ scene, layer, bbox }) => apiUrl(`scenes/${scene}/${layer}.png`, { bbox }),
    file: ({ scene, layer }) => `${scene}-${layer}.png`,
  },
  loop: {
    title: "Animated loop",
    explanation: `GIF of the period's last ${MAX_LOOP_FRAMES} mosaics`,
    needs: ["period", "box", "layer"],
    url: ({ layer, start, end, bbox }) =>
      apiUrl(`loop/${layer}.gif`, { start, end, bbox, frames: MAX_LOOP_FRAMES }),
    file: ({ layer }) => `${layer}.gif`,
  },
};
