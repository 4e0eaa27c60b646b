"""Taking in whatever files a user brings, each recognised by its content."""

import datetime
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from processing.core.imagery import SceneIdentity
from processing.core.region import OutsideRegionError, Region, box_text_of
from processing.errors import InputError
from processing.readers import abi, imagery
from processing.readers.cutouts import cut_identity
from processing.version import __version__
from webapp.ingest import admission, head_start, jobs, repair
from webapp.ingest.tasks import wake_worker
from webapp.rasters.stored import scene_id
from webapp.scenes import inputs
from webapp.scenes.models import Job, Leftover, Scene
from webapp.scenes.publishing import LONGEST_WRITE

# In a folder, a stray file is passed over. One of these is a damaged input, and is never passed over.
DATA_SUFFIXES = {".nc", ".nc4", ".h5", ".hdf", ".nat", ".grb", ".grb2", ".grib", ".grib2"}

Intake = Callable[[Path, datetime.date | None], str]


@dataclass(frozen=True)
class _Image:
    identity: SceneIdentity
    paths: list[Path]
    reader: str | None
    is_sample: bool
    region: Region | None

    @property
    def id(self) -> str:
        return scene_id(admission.named(self.identity, self.is_sample), self.is_sample)

    @property
    def job_key(self) -> str:
        """Each cut of a scan has a job of its own, though which will have the plain id is not yet known."""
        return scene_id(replace(self.identity, is_further_cut=not self.is_sample), self.is_sample)


class _Refusals(list[str]):
    """What could not be used, each with its cause."""

    @contextmanager
    def noted(self, path: Path) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.append(
                str(error)
                if path.name in str(error) or str(path.parent) in str(error)
                else f"{path}: {error}"
            )
        except PermissionError as error:
            if error.filename is None or Path(error.filename) != path:
                raise
            self.append(f"{path}: {error.strerror}")


def ingest(
    paths: Iterable[Path],
    queue: bool = False,
    date: datetime.date | None = None,
    reprocess: bool = False,
    is_sample: bool = False,
    reader: str | None = None,
    progress: Callable[[str], None] = lambda message: None,
    every: datetime.timedelta | None = None,
) -> Iterator[str]:
    """Ingest files and folders, yielding a line for each result.

    Images go last, so that they can use the model files and METARs that came with them. A file that
    cannot be used stops no other: an InputError names each such file once the rest are in. With
    `every`, an image is passed over if its sector already has one in the same period of that length.
    """
    paths, refusals = list(paths), _Refusals()
    image_files, others, strays = _sort_files(paths, reader, refusals)
    if not (image_files or others or refusals):
        raise InputError(f"{', '.join(map(str, paths))}: holds no imagery, model files or reports")
    images = _group(image_files, reader, is_sample, refusals)
    yield from (f"{path}: passed over, as it is no kind of input" for path in strays)
    for path, intake in others:
        with refusals.noted(path):
            try:
                yield intake(path, date)
            except OutsideRegionError as error:
                yield f"{path}: skipped, as {error}"
    for number, image in enumerate(images, 1):
        if warning := admission.date_warning(image.identity):
            yield f"{image.id}: {warning}"
        with refusals.noted(image.paths[0]):
            if not reprocess and _is_up_to_date(image, queue):
                yield f"{image.id}: already ingested (--reprocess would make a new revision)"
            elif every and admission.is_period_taken(image.identity, every):
                yield f"{image.id}: skipped, as its period has an image (RIMECAST_IMAGE_EVERY_MINUTES)"
            else:
                label = f"[{number}/{len(images)}] {image.id}"
                yield _take(image, queue, partial(_publish, image, label, progress, reprocess, refusals))
    if refusals:
        raise InputError("\n".join(refusals))


def _take(image: _Image, queue: bool, publish: Callable[[], Scene]) -> str:
    try:
        if not queue:
            scene = publish()
            return f"{scene.id}: published, revision {scene.revision}" + (
                f", cut to the region {image.region}" if image.region else ""
            )
        _queue(image)
    except OutsideRegionError as error:
        return f"{image.id}: skipped, as {error}"
    return f"{image.id}: queued"


def _sort_files(
    paths: Sequence[Path], reader: str | None, refusals: _Refusals
) -> tuple[list[Path], list[tuple[Path, Intake]], list[Path]]:
    files, images, others, strays = [], [], [], []
    for named in paths:
        with refusals.noted(named):
            files += _files_in(named)
    for path in dict.fromkeys(files):
        with refusals.noted(path):
            if imagery.is_imagery(path):
                images.append(path)
            elif intake := _intake_for(path):
                others.append((path, intake))
            elif reader:
                images.append(path)
            elif path.suffix.lower() in DATA_SUFFIXES or path in paths:
                raise _unrecognised(path)
            else:
                strays.append(path)
    return images, others, strays


def _intake_for(path: Path) -> Intake | None:
    from webapp.ingest.kinds import intake_for  # an image need not wait for the other readers to load

    return intake_for(path)


def _files_in(path: Path) -> list[Path]:
    if path.is_file():
        return [path]
    if not path.is_dir():
        raise InputError(f"{path}: no such file or folder")
    return sorted(
        file
        for file in path.rglob("*")
        if file.is_file() and not any(part.startswith(".") for part in file.relative_to(path).parts)
    )


def _unrecognised(path: Path) -> InputError:
    if path.suffix.lower() in DATA_SUFFIXES:
        try:
            imagery.identify([path])
        except InputError as error:  # the reader can tell a cut file from a foreign one
            return error
    return InputError(f"{path}: is not imagery, a model file, pilot reports, METARs or a navaid table")


def _group(paths: list[Path], reader: str | None, is_sample: bool, refusals: _Refusals) -> list[_Image]:
    groups, images = _scans(paths, reader, refusals), []
    region = None if is_sample else settings.REGION
    for group in groups:
        with refusals.noted(group[0]):
            try:
                identity = imagery.identify(group, reader)
            except InputError as error:
                if len(groups) == 1:
                    raise
                raise InputError(
                    f"{error} (the files are of {len(groups)} different times or scans)"
                ) from error
            images.append(_Image(cut_identity(identity, region), group, reader, is_sample, region))
    # Among nothing but its like, a lone band is what the user meant to give.
    lone = [image for image in images if imagery.is_lone_band(image.paths, reader)]
    if len(lone) == len({path.resolve() for path in paths}):
        return images
    refusals += (f"{image.paths[0]}: a lone band, without the others of its scan" for image in lone)
    return [image for image in images if image not in lone]


def _scans(paths: list[Path], reader: str | None, refusals: _Refusals) -> list[list[Path]]:
    try:
        return imagery.group_scenes(paths, reader) if paths else []
    except InputError:
        sound = []
    for path in paths:
        with refusals.noted(path):
            imagery.group_scenes([path], reader)
            sound.append(path)
    return imagery.group_scenes(sound, reader) if sound else []


def _is_up_to_date(image: _Image, queue: bool) -> bool:
    """Whether these files have been through this code with these options, or are queued for it."""
    names = {path.name for path in image.paths}
    owed = Job.objects.filter(key=image.job_key, state__in=(Job.State.WAITING, Job.State.RUNNING)).first()
    if queue and owed:
        return names <= inputs.file_names(owed.inputs)
    scene = Scene.objects.filter(pk=image.id).first()
    if scene is None or repair.damage(scene):
        return False
    made_with = scene.stored.provenance
    used = set(made_with.get("inputs", ()))
    for job in Job.objects.filter(scene_id=image.id, state=Job.State.DONE):
        used |= inputs.file_names(job.inputs)
    same_options = made_with.get("options") == asdict(settings.RETRIEVAL_OPTIONS)
    return names <= used and same_options and made_with.get("code_version") == __version__


def _queue(image: _Image) -> None:
    # Where the header tells, an image of another place is not copied into the store.
    if image.region and not image.reader and imagery.is_read_directly(image.paths):
        abi.require_in_region(image.paths, image.region)
    folder = inputs.kept_folder(image.job_key)
    if not Job.objects.filter(key=image.job_key, input_bytes__gt=0).exists():
        Leftover.note(folder, timezone.now() + LONGEST_WRITE)
    sources = inputs.keep(image.job_key, image.paths)
    with transaction.atomic():
        Leftover.objects.filter(folder=folder).delete()
        jobs.submit(
            image.job_key,
            image.identity.start_time,
            sources,
            again=Job.objects.filter(key=image.job_key).exists()
            or Scene.objects.filter(pk=image.id).exists(),
            input_bytes=sum(path.stat().st_size for path in image.paths),
            reader=image.reader or "",
            is_sample=image.is_sample,
            region=box_text_of(image.region),
        )
    wake_worker()


def _publish(
    image: _Image, label: str, progress: Callable[[str], None], reprocess: bool, refusals: _Refusals
) -> Scene:
    def report(stage: str) -> None:
        progress(f"{label}: {stage}")

    def record(scene: Scene) -> None:
        """So that the scene can be reprocessed, and no worker does it again."""
        now = timezone.now()
        done = {"state": Job.State.DONE, "claim": "", "error": "", "created_at": now, "finished_at": now}
        source = {
            "inputs": inputs.in_place(image.paths),
            "reader": image.reader or "",
            "region": box_text_of(image.region),
        }
        scene_fields = {"time": scene.time, "scene_id": scene.id, "is_sample": scene.is_sample}
        Job.objects.update_or_create(key=image.job_key, defaults=done | source | scene_fields)

    report("reading")
    with head_start.reading(image.paths, image.reader, image.region) as read:
        from webapp.ingest import production

        production.load_libraries()
    try:
        scene = read()
    except InputError as error:
        # Damage may lie beyond a file's header. ABI's other bands can do without it.
        rest = [path for path in image.paths if not str(error).startswith(f"{path}:")]
        if not 1 < len(rest) < len(image.paths) or not imagery.is_read_directly(rest, image.reader):
            raise
        refusals.append(str(error))
        return _publish(replace(image, paths=rest), label, progress, reprocess, refusals)
    again = reprocess or Scene.objects.filter(pk=image.id).exists()
    return production.produce(scene, report, record, is_sample=image.is_sample, replace=again)
