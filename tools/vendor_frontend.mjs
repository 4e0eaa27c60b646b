// Copies the browser's libraries and font out of node_modules, so that pip alone installs the map.
// Usage: npm ci && npm run vendor
import { readFileSync, writeFileSync } from "node:fs";

const FILES = {
  "maplibre-gl.js": "maplibre-gl/dist/maplibre-gl.js",
  "maplibre-gl.css": "maplibre-gl/dist/maplibre-gl.css",
  "maplibre-gl.LICENSE.txt": "maplibre-gl/dist/LICENSE.txt",
  "inter.woff2": "@fontsource-variable/inter/files/inter-latin-wght-normal.woff2",
  "inter.LICENSE.txt": "@fontsource-variable/inter/LICENSE",
};
// The source maps are not shipped, and browsers' tools would ask for them.
const SOURCE_MAP_COMMENT = /\n\/\/# sourceMappingURL=\S+\s*$/;

for (const [name, source] of Object.entries(FILES)) {
  const content = readFileSync(new URL(`../node_modules/${source}`, import.meta.url));
  writeFileSync(
    new URL(`../frontend/static/frontend/vendor/${name}`, import.meta.url),
    name.endsWith(".js") ? content.toString().replace(SOURCE_MAP_COMMENT, "\n") : content,
  );
}
