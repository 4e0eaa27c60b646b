// Land, water and outlines, drawn on a tile's own canvas.
import { request } from "../shared/api.js";
import { BASEMAP_URL, CHART } from "../shared/basemap.js";

/** @typedef {{z: number, x: number, y: number}} Tile */
/** @typedef {{kind: string, path: Path2D, box: Bounds}} Shape */

export const TILE_SIZE_PX = 256;

/** Web Mercator, from 0 to 1 eastwards and southwards. @param {number[]} place longitude first @returns {[number, number]} */
export function mercator([lon, lat]) {
  const north = Math.asinh(Math.tan((Math.max(-85.1, Math.min(85.1, lat)) * Math.PI) / 180));
  return [lon / 360 + 0.5, 0.5 - north / (2 * Math.PI)];
}

/** @param {string} kind @param {number[][][]} lines @returns {Shape} */
function shapeOf(kind, lines) {
  const path = new Path2D();
  /** @type {Bounds} */
  let box = [1, 1, 0, 0];
  for (const line of lines) {
    for (const [i, [x, y]] of line.map(mercator).entries()) {
      path[i ? "lineTo" : "moveTo"](x, y);
      box = [Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y)];
    }
  }
  return { kind, path, box };
}

/** @type {Map<string, Promise<Shape[]>>} */
const files = new Map();

/** @param {string} name */
function shapesIn(name) {
  const read = async () => {
    /** @type {GeoJSON.FeatureCollection<GeoJSON.MultiPolygon | GeoJSON.MultiLineString, {kind: string}>} */
    const { features } = await (await request(BASEMAP_URL + name)).json();
    return features.flatMap(({ geometry, properties: { kind } }) =>
      geometry.type === "MultiPolygon"
        ? geometry.coordinates.map((rings) => shapeOf(kind, rings))
        : geometry.coordinates.map((line) => shapeOf(kind, [line])),
    );
  };
  const shapes = files.get(name) ?? read();
  files.set(name, shapes);
  shapes.catch(() => files.delete(name));
  return shapes;
}

/**
 * @param {OffscreenCanvasRenderingContext2D} context @param {Tile} tile @param {string} name
 * @param {(shape: Shape, pixel: number) => void} draw
 */
async function eachShape(context, { z, x, y }, name, draw) {
  const [shapes, count] = [await shapesIn(name), 2 ** z];
  const scale = count * TILE_SIZE_PX;
  context.save();
  context.setTransform(scale, 0, 0, scale, -x * TILE_SIZE_PX, -y * TILE_SIZE_PX);
  for (const shape of shapes) {
    const [left, top, right, bottom] = shape.box.map((edge) => edge * count);
    if (left <= x + 1 && right >= x && top <= y + 1 && bottom >= y) draw(shape, 1 / scale);
  }
  context.restore();
}

/** @param {OffscreenCanvasRenderingContext2D} context @param {Tile} tile */
export function drawGround(context, tile) {
  context.fillStyle = CHART.water;
  context.fillRect(0, 0, TILE_SIZE_PX, TILE_SIZE_PX);
  return eachShape(context, tile, "land.geojson", ({ kind, path }) => {
    context.fillStyle = kind === "land" ? CHART.land : CHART.water;
    context.fill(path, "evenodd");
  });
}

/** @param {OffscreenCanvasRenderingContext2D} context @param {Tile} tile */
export const drawOutlines = (context, tile) =>
  eachShape(context, tile, "outlines.geojson", ({ path }, pixel) => {
    Object.assign(context, { strokeStyle: CHART.line, lineWidth: pixel });
    context.stroke(path);
  });
