"""Decodes stored METARs again from their text, when an earlier decoder read them."""

from django.db import transaction

from processing.observations.metars.decode import METAR_DECODER_VERSION, decode_metar
from webapp.metars.models import Metar
from webapp.metars.storing import DECODED_FIELDS, text_key

_BATCH_SIZE = 500


def decode_again() -> None:
    """Each batch stands alone, so a run that is stopped resumes. Times and places stay."""
    outdated = Metar.objects.filter(decoder_version__lt=METAR_DECODER_VERSION)
    last_id = 0
    while rows := list(outdated.filter(pk__gt=last_id).order_by("pk")[:_BATCH_SIZE]):
        last_id = rows[-1].pk
        with transaction.atomic():
            for row in rows:
                _update(row)
            outdated.filter(pk__in=[row.pk for row in rows]).update(decoder_version=METAR_DECODER_VERSION)


def _update(row: Metar) -> None:
    if (metar := decode_metar(row.raw)) is None:
        return
    fields = {name: getattr(metar, name) for name in DECODED_FIELDS} | {"text_key": text_key(row.raw)}
    version = {name: fields[name] for name in ("correction", "text_key")}
    is_other_version = version != {"correction": row.correction, "text_key": row.text_key}
    if is_other_version and Metar.objects.filter(time=row.time, station=row.station, **version).exists():
        del fields["correction"], fields["text_key"]  # a later copy has taken its place
    if any(getattr(row, name) != value for name, value in fields.items()):
        Metar.objects.filter(pk=row.pk).update(**fields)
