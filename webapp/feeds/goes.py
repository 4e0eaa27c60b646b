"""Find GOES scans in NOAA's buckets, and make jobs of them."""

import logging
import re
import zlib
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from itertools import pairwise

from django.conf import settings
from django.utils import timezone

from processing.core.region import box_text_of
from processing.readers.abi_files import ABI_BANDS, LEVEL2_PRODUCTS
from webapp.feeds import buckets, periods
from webapp.feeds.apps import SCHEME
from webapp.ingest import jobs
from webapp.ingest.tasks import wake_worker
from webapp.scenes import catalogue
from webapp.scenes.models import Job, Scene

logger = logging.getLogger(__name__)

SECTOR_LETTERS = {"conus": "C", "full-disk": "F", "mesoscale": "M"}
SCENE_SECTORS = {"C": "conus", "F": "full-disk", "M1": "meso1", "M2": "meso2"}
RADIANCES = "ABI-L1b-Rad"
# NOAA does not make these products for these sectors.
NEVER_MADE = {("ACHT", "C")}
# These have no optical depth, without which the other cloud products are not used.
WITHOUT_CLOUD_PRODUCTS = {"M"}
# The 2 km forms of coarser products, and the sectors that have them. Older archives have none.
FINE_FORMS = {"ACHA2KM": ("ACHA", "CF"), "ACHP2KM": ("CTP", "CF"), "COD2KM": ("COD", "F")}
# A full disk's cloud products have been seen to follow its last band by 279 s.
FULL_DISK_PRODUCT_WAITS = 4
# Nothing can be retrieved without one of the 11 um bands.
WINDOW_BANDS = {"C13", "C14"}
# These serve only in place of the visible band, and are a fifth of a scan's bytes.
VISIBLE_BAND, SPARE_BANDS = "C02", {"C01", "C03"}
# In this mode the imager scans nothing but full disks.
FULL_DISK_MODE = 4
# Two CONUS scans that are further apart have lost one between them.
CONUS_GAP = timedelta(minutes=9)
# From a scan's start until its files are out. Mesoscale scans come as often as the polls do.
ARRIVES_WITHIN = {"C": timedelta(minutes=6), "F": timedelta(minutes=14)}
# The usual scan mode, and the band whose names sort last.
LAST_IN_LISTING = "M6C16"
FILE_NAME = re.compile(
    r"OR_ABI-L(?:1b|2)-(?P<product>\w+?)(?P<sector>C|F|M1|M2)-M(?P<mode>\d)(?P<band>C\d\d)?"
    r"_(?P<platform>G\d\d)_s(?P<start>\d{13})\d_e\d+_c\d+\.nc"
)


Slot = tuple[str, str, datetime]


@dataclass
class Scan:
    platform: str
    sector: str
    time: datetime
    mode: int
    # By band ("C13") or product ("ACM").
    files: dict[str, buckets.Listed] = field(default_factory=dict)
    # The 2 km forms that the scan before had, and that are worth waiting for.
    fine_forms: set[str] = field(default_factory=set)

    @property
    def key(self) -> str:
        return f"{self.platform}-{self.sector}-{self.time:%Y%m%dT%H%M%SZ}"

    @property
    def was_thinned(self) -> bool:
        """Thinned, or thinned out. Its job may be forgotten, so its scene is also sought by name."""
        made = Job.objects.filter(key=self.job_key).values_list("scene_id", flat=True).first()
        name = made or f"goes-{self.platform[1:]}-{SCENE_SECTORS[self.sector]}-{self.time:%Y%m%dT%H%M%SZ}"
        kept = Scene.objects.filter(pk=name, is_thinned=True).first()
        kept = kept or Scene.objects.filter(pk=catalogue.thinned_in_favour_of(name) or "").first()
        # Another region's cut is not this scan's scene.
        return bool(kept and kept.stored.provenance.get("region", "") in ("", box_text_of(settings.REGION)))

    @property
    def job_key(self) -> str:
        """Each region has a job of its own, so that a new one gets the images that its motion needs."""
        region = settings.REGION
        return f"{self.key}-{zlib.crc32(region.box_text.encode()):08x}" if region else self.key

    def slot(self, every: timedelta | None) -> Slot:
        """Of the scans that share one, a single scan is taken."""
        return self.platform, self.sector, periods.floor(self.time, every) if every else self.time

    @property
    def missing(self) -> list[str]:
        expected = (_wanted(self.sector[0]) | self.fine_forms) - SPARE_BANDS
        return sorted(expected - self.files.keys() - self._superseded)

    @property
    def _superseded(self) -> set[str]:
        return {coarse for fine, (coarse, _) in FINE_FORMS.items() if fine in self.files}

    @property
    def fetched(self) -> list[buckets.Listed]:
        """The files that its job downloads."""
        parts = self.files.keys() - self._superseded - (SPARE_BANDS if VISIBLE_BAND in self.files else set())
        return [self.files[part] for part in sorted(parts)]

    def is_ready(self, now: datetime) -> bool:
        """Whether all its files have come, or none has for a while and those at hand will do."""
        quiet = now - max(file.modified for file in self.files.values())
        lacks_product = any(part in LEVEL2_PRODUCTS or part in FINE_FORMS for part in self.missing)
        waits = FULL_DISK_PRODUCT_WAITS if self.sector == "F" and lacks_product else 1
        has_waited = quiet >= timedelta(seconds=waits * settings.BAND_WAIT_SECONDS)
        return not self.missing or (has_waited and not WINDOW_BANDS.isdisjoint(self.files))

    def submit(self, queue: bool = True, again: bool = False, is_live: bool = False) -> bool:
        """Make a job of it. False if it is there already, and `again` does not ask for it anew."""
        if self.was_thinned:
            return False
        inputs = [f"{SCHEME}:{file.address}" for file in self.fetched]
        is_owed = jobs.submit(
            self.job_key, self.time, inputs, again=again, is_live=is_live, region=box_text_of(settings.REGION)
        )
        if is_owed and queue:
            wake_worker()
        return is_owed


def poll(satellite: str) -> datetime | None:
    """Submit the recent scans that are ready, newest first, and give the time of the newest."""
    now, every = timezone.now(), periods.between_images()
    start = now - timedelta(minutes=settings.CATCH_UP_MINUTES)
    recent = find_scans(satellite, periods.floor(start, every) if every else start, now)
    ready = _one_a_slot([scan for scan in recent if scan.is_ready(now)], every)[::-1]
    for scan in ready:
        if scan.submit(is_live=True) and scan.missing:
            logger.warning("%s: starting without %s", scan.key, ", ".join(scan.missing))
    return ready[0].time if ready else None


def _one_a_slot(scans: list[Scan], every: timedelta | None) -> list[Scan]:
    """The one that has been entered, or else the first. If it is set aside, the next takes its place."""
    if every is None:
        return scans
    states = dict(Job.objects.filter(key__in=[scan.job_key for scan in scans]).values_list("key", "state"))
    chosen: dict[Slot, Scan] = {}
    for scan in sorted(scans, key=lambda scan: scan.job_key not in states):
        if states.get(scan.job_key) != Job.State.FAILED:
            chosen.setdefault(scan.slot(every), scan)
    return sorted(chosen.values(), key=lambda scan: scan.time)


def is_arriving(satellite: str) -> bool:
    """Whether a scan that is wanted has just begun to appear. It lists one band, a sixteenth of a poll."""
    now, every = timezone.now(), periods.between_images()
    for letter in {SECTOR_LETTERS[sector] for sector in settings.SECTORS} & ARRIVES_WITHIN.keys():
        for hour in periods.starts(now - ARRIVES_WITHIN[letter], now, periods.HOUR):
            bucket = buckets.in_force(settings.GOES_BUCKETS[satellite], hour)
            folder = settings.GOES_FOLDER.format(product=RADIANCES, sector=letter, hour=hour)
            for file in buckets.listing(f"{bucket}/{folder}", f"OR_{RADIANCES}{letter}-{LAST_IN_LISTING}"):
                is_new = now - file.modified < timedelta(seconds=settings.BAND_WAIT_SECONDS)
                if is_new and (found := _part_of(file)) and not _is_entered(found[0], every):
                    return True
    return False


def _is_entered(scan: Scan, every: timedelta | None) -> bool:
    start = scan.slot(every)[2]
    sector = f"{scan.platform}-{scan.sector}-"
    return Job.objects.filter(key__startswith=sector, time__range=(start, scan.time)).exists()


def find_scans(satellite: str, start: datetime, end: datetime) -> list[Scan]:
    """The scans of the chosen sectors that began in a span, oldest first."""
    found = {sector: _scans_of(satellite, sector, start, end) for sector in settings.SECTORS}
    if "conus" in found and "full-disk" not in found:
        found["full-disk"] = _stand_ins(satellite, [start, *sorted(s.time for s in found["conus"]), end])
    return sorted((scan for scans in found.values() for scan in scans), key=lambda scan: scan.time)


def _stand_ins(satellite: str, times: list[datetime]) -> list[Scan]:
    """The full disks that took the place of CONUS scans. `times` are those scans, and the span's ends."""
    gaps = [(first, last) for first, last in pairwise(times) if last - first > CONUS_GAP]
    disks = _scans_of(satellite, "full-disk", gaps[0][0], gaps[-1][1]) if gaps else []
    return [
        disk
        for disk in disks
        if disk.mode == FULL_DISK_MODE and any(first <= disk.time <= last for first, last in gaps)
    ]


def _scans_of(satellite: str, sector: str, start: datetime, end: datetime) -> list[Scan]:
    letter = SECTOR_LETTERS[sector]
    wanted = _wanted(letter) | set(_fine_forms(letter))
    scans: dict[str, Scan] = {}
    for hour in periods.starts(start, end, periods.HOUR):
        # A file that NOAA made twice has a later stamp in its name, and so comes last and wins.
        for file in sorted(_files_of_hour(satellite, letter, hour)):
            if (found := _part_of(file)) and found[1] in wanted:
                scan, part = found
                scans.setdefault(scan.key, scan).files[part] = file
    made: set[str] = set()
    for scan in sorted(scans.values(), key=lambda scan: scan.time):
        scan.fine_forms, made = made, scan.files.keys() & FINE_FORMS.keys()
    return [scan for scan in scans.values() if start <= scan.time <= end]


def _part_of(file: buckets.Listed) -> tuple[Scan, str] | None:
    """Its scan, with no files yet, and its band or product."""
    if not (name := FILE_NAME.fullmatch(file.address.rpartition("/")[2])):
        return None
    time = datetime.strptime(name["start"], "%Y%j%H%M%S").replace(tzinfo=UTC)
    return Scan(name["platform"], name["sector"], time, int(name["mode"])), name["band"] or name["product"]


def _files_of_hour(satellite: str, sector_letter: str, hour: datetime) -> list[buckets.Listed]:
    bucket = buckets.in_force(settings.GOES_BUCKETS[satellite], hour)
    clouds = [*_cloud_products(sector_letter), *_fine_forms(sector_letter)]
    products = [RADIANCES, *(f"ABI-L2-{product}" for product in clouds)]
    folders = [
        settings.GOES_FOLDER.format(product=name, sector=sector_letter, hour=hour) for name in products
    ]
    return [file for folder in folders for file in buckets.listing(f"{bucket}/{folder}")]


def _wanted(sector_letter: str) -> set[str]:
    return {f"C{band:02}" for band in ABI_BANDS} | set(_cloud_products(sector_letter))


def _cloud_products(sector_letter: str) -> list[str]:
    if settings.CLOUD_SOURCE != "noaa" or sector_letter in WITHOUT_CLOUD_PRODUCTS:
        return []
    return [product for product in LEVEL2_PRODUCTS if (product, sector_letter) not in NEVER_MADE]


def _fine_forms(sector_letter: str) -> list[str]:
    wanted = _cloud_products(sector_letter)
    return [
        fine
        for fine, (coarse, sectors) in FINE_FORMS.items()
        if coarse in wanted and sector_letter in sectors
    ]
