// What can be downloaded, and the request that each makes of a selection.
import { apiUrl } from "../shared/api.js";

const MAX_LOOP_FRAMES = 48;

/**
 * @typedef {object} Selection
 * @property {string} scene
 * @property {string} start
 * @property {string} end
 * @property {string} bbox empty for the whole image
 * @property {string} lat
 * @property {string} lon
 * @property {string} layer
 * @property {string} layers with commas
 */

/**
 * @typedef {object} Product
 * @property {string} title
 * @property {string} explanation
 * @property {("scene" | "box" | "point" | "layer" | "layers")[]} needs the parts of the form that it reads
 * @property {(selection: Selection) => string} url
 * @property {(selection: Selection) => string} file
 * @property {{imports: string, code: (file: string) => string}} [reader] Python that opens the file
 */

/** @type {Record<string, Product>} */
export const PRODUCTS = {
  netcdf: {
    title: "netCDF subset",
    explanation: "CF, with units, flags and provenance",
    needs: ["scene", "box", "layers"],
    url: ({ scene, bbox, layers }) => apiUrl(`scenes/${scene}/data.nc`, { bbox, layers }),
    file: ({ scene }) => `${scene}.nc`,
    reader: { imports: "import xarray as xr", code: (file) => `data = xr.open_dataset(${file})` },
  },
  cog: {
    title: "GeoTIFF",
    explanation: "One whole layer, cloud-optimised",
    needs: ["scene", "layer"],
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
    needs: ["point", "layers"],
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
    needs: ["scene", "box", "layers"],
    url: ({ scene, bbox, layers }) => apiUrl(`scenes/${scene}/statistics/`, { bbox, layers }),
    file: ({ scene }) => `${scene}-statistics.json`,
    reader: { imports: "", code: () => "data = response.json()" },
  },
  image: {
    title: "Annotated image",
    explanation: "PNG with title, legend and outlines",
    needs: ["scene", "box", "layer"],
    url: ({ scene, layer, bbox }) => apiUrl(`scenes/${scene}/${layer}.png`, { bbox }),
    file: ({ scene, layer }) => `${scene}-${layer}.png`,
  },
  loop: {
    title: "Animated loop",
    explanation: `GIF of the period's last ${MAX_LOOP_FRAMES} mosaics`,
    needs: ["box", "layer"],
    url: ({ layer, start, end, bbox }) =>
      apiUrl(`loop/${layer}.gif`, { start, end, bbox, frames: MAX_LOOP_FRAMES }),
    file: ({ layer }) => `${layer}.gif`,
  },
};
