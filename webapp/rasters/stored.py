"""One revision of a scene as it lies in the store. No value ever changes, but thinning takes layers away."""

import json
import re
from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Any

from processing.core.bands import Role
from processing.core.grid import Grid
from processing.core.imagery import SceneIdentity
from processing.products.layers import LAYERS
from processing.products.product import Product
from processing.raster.extent import Box, bounds_of
from webapp import store
from webapp.api.not_found import NotFoundError

FORMAT_VERSION = 1
MANIFEST_NAME = "scene.json"
ID_PATTERN = r"[a-z0-9-]+-\d{8}T\d{6}Z"
PACKING_FIELDS = ("dtype", "scale", "offset", "fill")
_OPTIONAL_FIELDS = ("not_kept", "is_thinned", "thinned_out")

NO_MODEL_NOTE = "No weather model: heights and the freezing level rest on a standard atmosphere."
LONE_BAND_NOTE = "Only the 11 um band: icing can be neither found nor ruled out in cold cloud."
THINNED_NOTE = (
    "A thinned image: its icing threat is kept, but most other layers are not, and its cloud is not drawn."
)
SAMPLE_NOTE = "A sample that ships with Rimecast. It is not current weather."


class LayerNotKeptError(NotFoundError, FileNotFoundError):
    """A layer was thinned away, or was left out by the LAYERS setting. The message may be shown to users."""


def scene_id(identity: SceneIdentity, is_sample: bool = False) -> str:
    """For example goes-16-conus-20190104T060212Z. A further cut has its extent before the time."""
    name = re.sub(r"[^a-z0-9]+", "-", f"{identity.platform} {identity.sector}".lower()).strip("-")
    cut = f"-{identity.extent}" if identity.is_further_cut else ""
    return f"{'sample-' if is_sample else ''}{name[:80]}{cut}-{identity.start_time:%Y%m%dT%H%M%SZ}"


def folder_of(address: str) -> str:
    return "scenes/" + address.replace("~", "/")


def stored_record(address: str) -> dict[str, Any] | None:
    """What a revision's manifest file says, if it has one that can be read. 0.1.0 wrote none."""
    try:
        record: dict[str, Any] = json.loads(store.get(f"{folder_of(address)}/{MANIFEST_NAME}"))
        return record if StoredScene.from_manifest(record["manifest"]).address == address else None
    except (FileNotFoundError, json.JSONDecodeError, UnicodeDecodeError):
        return None


@dataclass(frozen=True, eq=False)
class StoredScene:
    id: str
    revision: int
    # Random, so that an address cached for good is never used again, even by a new database.
    token: str
    identity: SceneIdentity
    grid: Grid
    bounds: Box
    is_sample: bool
    # Kept with the scene, so that it stays readable if a later version packs a layer differently.
    packing: Mapping[str, list[Any]]
    provenance: Mapping[str, Any]
    # Layers that were made but are not kept. Unlike one that was never made, they do not read as empty.
    not_kept: Collection[str] = ()
    is_thinned: bool = False
    # The addresses of the images that were thinned out in favour of this one.
    thinned_out: Collection[str] = ()

    @classmethod
    def describe(cls, product: Product, revision: int, token: str, is_sample: bool) -> "StoredScene":
        if not isinstance(product.grid, Grid):
            raise TypeError("a swath is gridded before it is stored")
        return cls(
            id=scene_id(product.identity, is_sample),
            revision=revision,
            token=token,
            identity=product.identity,
            grid=product.grid,
            bounds=bounds_of(product.grid),
            is_sample=is_sample,
            packing={name: current_packing(name) for name in product.layers},
            provenance=product.provenance,
        )

    @classmethod
    def from_manifest(cls, manifest: Mapping[str, Any]) -> "StoredScene":
        fields = dict(manifest)
        if (version := fields.pop("format_version")) > FORMAT_VERSION:
            raise ValueError(f"{fields['id']} is stored in format {version}, which needs a newer Rimecast")
        identity = dict(fields.pop("identity"))
        identity |= {name: datetime.fromisoformat(identity[name]) for name in ("start_time", "end_time")}
        grid, bounds = Grid(**fields.pop("grid")), Box(*fields.pop("bounds"))
        return cls(identity=SceneIdentity(**identity), grid=grid, bounds=bounds, **fields)

    def to_manifest(self) -> dict[str, Any]:
        manifest = {"format_version": FORMAT_VERSION, **asdict(self)}
        for name in ("start_time", "end_time"):
            manifest["identity"][name] = manifest["identity"][name].isoformat()
        manifest["identity"] = {name: value for name, value in manifest["identity"].items() if value}
        return {name: value for name, value in manifest.items() if value or name not in _OPTIONAL_FIELDS}

    def with_only(self, names: Collection[str]) -> "StoredScene":
        packing = {name: form for name, form in self.packing.items() if name in names}
        return replace(self, packing=packing, not_kept=sorted({*self.not_kept, *self.packing} - set(packing)))

    def require(self, names: Collection[str]) -> None:
        """Raises LayerNotKeptError if any of these layers was thinned away or never stored."""
        if lacking := [name for name in names if name in self.not_kept]:
            cause = "has been thinned, and no longer has" if self.is_thinned else "was stored without"
            raise LayerNotKeptError(
                f"{self.id} {cause} {', '.join(lacking)}. The icing threat and the outlook are kept."
            )

    def require_still(self, name: str) -> None:
        """The same for a file that is missing, as the scene may have been thinned since this was read."""
        if record := stored_record(self.address):
            StoredScene.from_manifest(record["manifest"]).require([name])

    @cached_property
    def address(self) -> str:
        return f"{self.id}~{self.revision}-{self.token}"

    @cached_property
    def layers(self) -> tuple[str, ...]:
        return tuple(name for name in LAYERS if name in self.packing)

    @property
    def time(self) -> datetime:
        return self.identity.start_time

    @property
    def platform(self) -> str:
        return self.identity.platform

    @property
    def instrument(self) -> str:
        return self.identity.instrument

    @property
    def sector(self) -> str:
        return self.identity.sector

    @property
    def has_model_data(self) -> bool:
        return bool(self.provenance.get("models"))

    @property
    def is_lone_band(self) -> bool:
        """Whether it was made from the 11 um band and nothing else."""
        return self.provenance.get("bands") == [Role.BT_11] and not self.provenance.get("cloud_products")

    @property
    def notes(self) -> list[str]:
        """What anyone who looks at this scene should be told."""
        gaps = [f"The weather model is incomplete. {gap}." for gap in self.provenance.get("model_gaps", ())]
        return (
            [SAMPLE_NOTE] * self.is_sample
            + [LONE_BAND_NOTE] * self.is_lone_band
            + [NO_MODEL_NOTE] * (not self.has_model_data)
            + [THINNED_NOTE] * self.is_thinned
            + gaps
        )

    def key(self, layer_name: str) -> str:
        return f"{folder_of(self.address)}/{layer_name}.tif"


def current_packing(layer_name: str) -> list[Any]:
    return [getattr(LAYERS[layer_name], field) for field in PACKING_FIELDS]
