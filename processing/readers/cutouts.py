"""The part of an image that a region needs."""

import zlib
from dataclasses import replace

from processing.core.imagery import Cutout, SceneIdentity
from processing.core.region import Region
from processing.errors import InputError
from processing.readers.window import Locate, find_window

# Cuts start on the whole image's lattice, so that their columns of air and cells of motion are its own.
ALIGNMENT_PX = 16


def cutout_of(locate: Locate, shape: tuple[int, int], region: Region) -> Cutout | None:
    """None if it misses the region. An image of the margin alone could say nothing of the region."""
    around = region.with_margin
    try:
        rows, columns = (
            slice(part.start - part.start % ALIGNMENT_PX, part.stop)
            for part in find_window(locate, shape, around.bbox, region)
        )
    except InputError:
        return None
    places = locate(rows, columns)
    if not region.holds(*places).any():
        return None
    return Cutout(region, shape, (rows, columns), ~around.holds(*places))


def cut_identity(identity: SceneIdentity, region: Region | None) -> SceneIdentity:
    """Each region's cut of a scan has an extent of its own, which is known before anything is read."""
    if region is None:
        return identity
    return replace(identity, extent=f"{zlib.crc32(f'{identity.extent} {region.box_text}'.encode()):08x}")
