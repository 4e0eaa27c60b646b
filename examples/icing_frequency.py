"""How often a Rimecast server's images showed icing, as a map: from its STAC API, through odc-stac.

pip install odc-stac pystac-client matplotlib
python icing_frequency.py http://127.0.0.1:8000/stac/ 2024-01-01/2024-01-31 -95 38 -80 48 frequency.png
"""

import argparse

import matplotlib.pyplot as plt
import odc.stac
import xarray as xr
from pystac_client import Client

LAYER = "blended_threat"
# 0 is no icing, and 2 to 6 are icing. The rest are unknown or no data, and count as neither.
NO_ICING, ICING = 0, [2, 3, 4, 5, 6]


def icing_frequency(api: str, period: str, bbox: list[float], resolution_deg: float = 0.05) -> xr.DataArray:
    """Of the images that could tell, the share with icing. NaN where none could."""
    items = Client.open(api).search(bbox=bbox, datetime=period, limit=250).item_collection()
    if not items:
        raise SystemExit("The server has no image of that box and period.")
    for item in items:
        # odc-stac would outline an image by its grid, whose corners may lie in space.
        item.ext.remove("proj")
    grid = {"crs": "EPSG:4326", "resolution": resolution_deg, "bbox": bbox}
    # Each image stays apart, and takes the nearest pixel: an average of codes means nothing.
    threat = odc.stac.load(items, [LAYER], **grid, groupby="id", resampling="nearest", chunks={})[LAYER]
    icing = threat.isin(ICING).sum("time")
    known = icing + (threat == NO_ICING).sum("time")
    return (icing / known.where(known > 0)).compute()


def draw(frequency: xr.DataArray, period: str, path: str) -> None:
    colours = plt.get_cmap("Blues").with_extremes(bad="grey")
    frequency.plot(cmap=colours, vmin=0, vmax=1, cbar_kwargs={"label": "Share of the images that could tell"})
    plt.title(f"Icing seen, {period}\nGrey: no image could tell")
    plt.savefig(path, dpi=150, bbox_inches="tight")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("api")
    parser.add_argument("period", help="start/end")
    parser.add_argument("bbox", type=float, nargs=4, help="west south east north")
    parser.add_argument("picture")
    asked = parser.parse_args()
    draw(icing_frequency(asked.api, asked.period, asked.bbox), asked.period, asked.picture)
