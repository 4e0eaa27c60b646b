from django.apps import AppConfig

from webapp.schema_upgrade import once_up_to_date


class MetarsConfig(AppConfig):
    name = "webapp.metars"

    def ready(self) -> None:
        once_up_to_date(self, _decode_again)


def _decode_again() -> None:
    from processing.observations.metars.decode import METAR_DECODER_VERSION
    from webapp.metars.models import Metar

    if Metar.objects.filter(decoder_version__lt=METAR_DECODER_VERSION).exists():
        # Imported late: every command passes here, and few need the decoder's tables.
        from webapp.metars.redecoding import decode_again

        decode_again()
