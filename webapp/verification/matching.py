"""Matches each observation to the covering scene nearest in time, whichever of the two arrives first.

An observation's ticket says that matching is owed. A new report has one, and a new scene or revision gives
one to every observation near it. The answer is written only if the ticket is still the one that was read, so
tasks may be lost, repeated or run side by side.
"""

import logging
from dataclasses import asdict
from datetime import timedelta
from itertools import chain, groupby

import numpy as np
from django.conf import settings
from django.db import transaction

from processing.core.geodesy import KM_PER_DEGREE, wrap_longitude
from processing.core.geometry import sun_angles
from processing.core.pixels import DAY_MAX_SOLAR_ZENITH
from processing.observations.reports.types import Report, ReportSource
from processing.products.icing_codes import Threat
from processing.raster.extent import Box
from processing.verification.matching import LAYER_BOUNDS, NEEDED_LAYERS, Rules, compare
from processing.verification.regions import region_of
from webapp.rasters import sampling
from webapp.rasters.mosaic import Mosaic
from webapp.reports.models import Match, Observation
from webapp.reports.queries import around_points, during
from webapp.reports.storing import BATCH_SIZE, MATCHABLE, new_ticket
from webapp.scenes.catalogue import scenes_between
from webapp.scenes.models import Scene
from webapp.store import StoreError
from webapp.verification.pair_queue import enrol
from webapp.verification.profiles import pool_around

logger = logging.getLogger(__name__)

HIGHEST_CLOUD_KM = 16.0
MAX_PARALLAX_KM = 150.0
# Their rules need the cloud's base and its particles.
_MATCHED_TO_WHOLE_SCENES = (ReportSource.TAMDAR, ReportSource.TRACK)
_POINTS_PER_BOX_SIDE = 9
_BATCHES_PER_PROGRESS_LINE = 10


def current_rules() -> Rules:
    return Rules(
        settings.MATCH_RADIUS_KM, timedelta(minutes=settings.MATCH_MINUTES), settings.TRACK_EMISSIVITY
    )


def request_for_scene(scene: Scene) -> int:
    """Give a ticket to every observation that the scene might serve."""
    window, box = current_rules().widest_window, _box_of(scene)
    lons, lats = np.meshgrid(
        np.linspace(box.west, box.west + box.width, _POINTS_PER_BOX_SIDE),
        np.linspace(box.south, box.north, _POINTS_PER_BOX_SIDE),
    )
    spacing_km = max(box.width, box.north - box.south) / (_POINTS_PER_BOX_SIDE - 1) * KM_PER_DEGREE
    recent = during(Observation.objects.filter(MATCHABLE), scene.time - window, scene.time + window)
    near = around_points(recent, lats, wrap_longitude(lons), spacing_km)
    with transaction.atomic():
        # Locked in one order, so that the workers of two satellites cannot wait for each other.
        ids = list(near.select_for_update().order_by("pk").values_list("pk", flat=True))
        ticket = new_ticket()
        for start in range(0, len(ids), BATCH_SIZE):
            Observation.objects.filter(pk__in=ids[start : start + BATCH_SIZE]).update(match_ticket=ticket)
    return len(ids)


def match_owed(max_batches: int | None = None) -> int:
    """Match the observations that have tickets, newest first. Returns how many were looked at."""
    rules = current_rules()
    owed = Observation.objects.filter(match_ticket__isnull=False).order_by("-listed_time")
    looked_at = batches = 0
    while batches != max_batches and (batch := list(owed.prefetch_related("matches")[:BATCH_SIZE])):
        for _, same_day in groupby(batch, lambda observation: observation.listed_time.date()):
            _match_batch(list(same_day), rules)
        looked_at, batches = looked_at + len(batch), batches + 1
        if batches % _BATCHES_PER_PROGRESS_LINE == 0:
            logger.info("%d reports compared with the scenes", looked_at)
    return looked_at


def _match_batch(batch: list[Observation], rules: Rules) -> None:
    start, end = batch[-1].listed_time - rules.widest_window, batch[0].listed_time + rules.widest_window
    scenes = list(scenes_between(start, end).defer("manifest"))
    _save({observation: _better_matches(observation, scenes, rules) for observation in batch})


def _better_matches(observation: Observation, scenes: list[Scene], rules: Rules) -> list[Match] | None:
    """The matches that should replace the observation's own, or None if those stand."""
    report, time = observation.to_report(), observation.listed_time
    if report.lat is None or report.lon is None:
        return None
    window = rules.window_for(observation.source)
    candidates = [scene for scene in scenes if abs(scene.time - time) <= window]
    held = next(iter(observation.matches.all()), None)
    is_held_scene_kept = held is not None and any(
        scene.id == held.scene and _can_serve(scene, report) for scene in candidates
    )
    for scene in sorted(candidates, key=lambda scene: (abs(scene.time - time), scene.is_sample, scene.id)):
        if held and not is_held_scene_kept and abs(held.scene_time - time) <= abs(scene.time - time):
            return None
        if (
            held
            and not held.is_outdated
            and (held.scene, held.scene_revision, held.lat, held.lon)
            == (
                scene.id,
                scene.revision,
                report.lat,
                report.lon,
            )
        ):
            return None
        try:
            if matches := _matches_in(scene, observation, report, rules):
                return matches
        except StoreError:
            raise
        except Exception:
            # A store that is down is tried again, but one lost or damaged scene must not hold up the rest.
            logger.exception("Report %s cannot be matched to %s", observation.pk, scene.id)
            is_held_scene_kept = is_held_scene_kept and held is not None and held.scene != scene.id
    return [] if is_held_scene_kept else None


def _can_serve(scene: Scene, report: Report) -> bool:
    return not (scene.is_thinned and report.source in _MATCHED_TO_WHOLE_SCENES)


def _matches_in(scene: Scene, observation: Observation, report: Report, rules: Rules) -> list[Match]:
    """A match for each layer; none if the scene does not cover the place, or has no valid pixel near it."""
    if report.lat is None or report.lon is None:
        return []
    lat, lon = np.array([report.lat]), np.array([report.lon])
    if not _box_of(scene).contains(lat, lon)[0]:
        return []
    if not _can_serve(scene, report):
        return []
    # A thinned scene gives the same verdicts, without the cloud's mean properties.
    (stored,) = Mosaic.of(scene.stored).without_refusals().scenes
    here = sampling.sample(
        Mosaic.of(stored), ["icing_threat", "parallax_north", "parallax_east"], lat, lon
    ).values
    if not here["icing_threat"][0] > Threat.OUTSIDE:
        return []
    km_per_km = float(np.nan_to_num(np.hypot(here["parallax_north"], here["parallax_east"]))[0])
    reach_km = rules.radius_km_for(report.source) + min(km_per_km * HIGHEST_CLOUD_KM, MAX_PARALLAX_KM)
    patch = sampling.around(stored, NEEDED_LAYERS, report.lat, report.lon, reach_km)
    # Particle size does not depend on the threat layer, so a research flight is matched once.
    layers = list(LAYER_BOUNDS)[: 1 if report.source is ReportSource.TRACK else None]
    comparisons = {
        layer: compare(report, patch.lat, patch.lon, patch.values, layer, rules) for layer in layers
    }
    return [
        Match(
            observation=observation,
            layer=layer,
            scene=scene.id,
            scene_revision=scene.revision,
            scene_time=scene.time,
            source=observation.source,
            time=observation.listed_time,
            lat=report.lat,
            lon=report.lon,
            region=region_of(report.lat, report.lon),
            is_day=bool(sun_angles(lat, lon, scene.time.timestamp())[0][0] < DAY_MAX_SOLAR_ZENITH),
            found_ice=observation.found_ice,
            reported_intensity=observation.intensity,
            **asdict(comparison),
        )
        for layer, comparison in comparisons.items()
        if comparison is not None
    ]


@transaction.atomic
def _save(answers: dict[Observation, list[Match] | None]) -> None:
    """An observation that has a newer ticket, or that someone is changing, is left for the next round."""
    rows = Observation.objects.filter(pk__in=[observation.pk for observation in answers])
    tickets = dict(rows.select_for_update(skip_locked=True).values_list("pk", "match_ticket"))
    settled = [each for each in answers if tickets.get(each.pk) == each.match_ticket]
    Observation.objects.filter(pk__in=[each.pk for each in settled]).update(match_ticket=None)
    changed = {each: matches for each in settled if (matches := answers[each]) is not None}
    Match.objects.filter(observation__in=list(changed)).delete()
    Match.objects.bulk_create(chain.from_iterable(changed.values()))
    pool_around(list(changed))
    enrol(settled)


def _box_of(scene: Scene) -> Box:
    return Box(scene.west, scene.south, scene.east, scene.north)
