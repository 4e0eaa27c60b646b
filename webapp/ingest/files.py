"""Taking in whatever files a user brings, each recognised by its content."""

import datetime
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from processing.core.imagery import SceneIdentity
from processing.errors import InputError
from processing.readers import imagery
from processing.version import __version__
from webapp.ingest import head_start, jobs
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
    id: str
    identity: SceneIdentity
    paths: list[Path]
    reader: str | None
    is_sample: bool


def ingest(
    paths: Iterable[Path],
    queue: bool = False,
    date: datetime.date | None = None,
    reprocess: bool = False,
    is_sample: bool = False,
    reader: str | None = None,
    progress: Callable[[str], None] = lambda message: None,
) -> Iterator[str]:
    """Ingest files and folders, yielding a line for each result.

    Every file is recognised before any is taken, and images go last, so that they can use the model
    files and METARs that came with them.
    """
    image_files, others, strays = _sort_files(list(paths), reader)
    images = _group(image_files, reader, is_sample)
    yield from (f"{path}: passed over, as it is no kind of input" for path in strays)
    for path, intake in others:
        yield intake(path, date)
    for number, image in enumerate(images, 1):
        if not reprocess and _is_up_to_date(image, queue):
            yield f"{image.id}: already ingested (--reprocess would make a new revision)"
        elif queue:
            _queue(image)
            yield f"{image.id}: queued"
        else:
            scene = _publish(image, f"[{number}/{len(images)}] {image.id}", progress, reprocess)
            yield f"{scene.id}: published, revision {scene.revision}"


def _sort_files(
    paths: Sequence[Path], reader: str | None
) -> tuple[list[Path], list[tuple[Path, Intake]], list[Path]]:
    images, others, strays = [], [], []
    for path in dict.fromkeys(file for named in paths for file in _files_in(named)):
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
    if not images and not others:
        raise InputError(f"{', '.join(map(str, paths))}: holds no imagery, model files or reports")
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


def _group(paths: list[Path], reader: str | None, is_sample: bool) -> list[_Image]:
    groups = imagery.group_scenes(paths, reader) if paths else []
    images = []
    for group in groups:
        try:
            identity = imagery.identify(group, reader)
        except InputError as error:
            if len(groups) == 1:
                raise
            raise InputError(f"{error} (the files are of {len(groups)} different times or scans)") from error
        images.append(_Image(scene_id(identity, is_sample), identity, group, reader, is_sample))
    return images


def _is_up_to_date(image: _Image, queue: bool) -> bool:
    """Whether these files have been through this code with these options, or are queued for it."""
    names = {path.name for path in image.paths}
    owed = Job.objects.filter(key=image.id, state__in=(Job.State.WAITING, Job.State.RUNNING)).first()
    if queue and owed:
        return names <= inputs.file_names(owed.inputs)
    scene = Scene.objects.filter(pk=image.id).first()
    if scene is None:
        return False
    made_with = scene.stored.provenance
    used = set(made_with.get("inputs", ()))
    for job in Job.objects.filter(scene_id=image.id, state=Job.State.DONE):
        used |= inputs.file_names(job.inputs)
    same_options = made_with.get("options") == asdict(settings.RETRIEVAL_OPTIONS)
    return names <= used and same_options and made_with.get("code_version") == __version__


def _queue(image: _Image) -> None:
    folder = inputs.kept_folder(image.id)
    if not Job.objects.filter(key=image.id, input_bytes__gt=0).exists():
        Leftover.note(folder, timezone.now() + LONGEST_WRITE)
    sources = inputs.keep(image.id, image.paths)
    with transaction.atomic():
        Leftover.objects.filter(folder=folder).delete()
        jobs.submit(
            image.id,
            image.identity.start_time,
            sources,
            again=Job.objects.filter(key=image.id).exists() or Scene.objects.filter(pk=image.id).exists(),
            input_bytes=sum(path.stat().st_size for path in image.paths),
            reader=image.reader or "",
            is_sample=image.is_sample,
        )
    wake_worker()


def _publish(image: _Image, label: str, progress: Callable[[str], None], reprocess: bool) -> Scene:
    def report(stage: str) -> None:
        progress(f"{label}: {stage}")

    def record(scene: Scene) -> None:
        """So that the scene can be reprocessed, and no worker does it again."""
        now = timezone.now()
        done = {"state": Job.State.DONE, "claim": "", "error": "", "created_at": now, "finished_at": now}
        source = {"inputs": inputs.in_place(image.paths), "reader": image.reader or ""}
        scene_fields = {"time": scene.time, "scene_id": scene.id, "is_sample": scene.is_sample}
        Job.objects.update_or_create(key=image.id, defaults=done | source | scene_fields)

    report("reading")
    with head_start.reading(image.paths, image.reader) as read:
        from webapp.ingest import production

        production.load_libraries()
    replace = reprocess or Scene.objects.filter(pk=image.id).exists()
    return production.produce(read(), report, record, is_sample=image.is_sample, replace=replace)
