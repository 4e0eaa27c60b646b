"""What the sources said at some points, kept apart from their inputs so that it can be combined again."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from processing.core.arrays import Floats, float32, missing
from processing.outlook.answers import SOURCE_NAMES
from processing.outlook.calibration import Calibration
from processing.outlook.contract import Estimate, Points
from processing.outlook.outlook import Outlook

_FIELDS = ("weight", "chance", "severity", "severity_weight")
_AGE = len(_FIELDS)
_ROWS_A_SOURCE = _AGE + 1
EVIDENCE_ROWS = len(SOURCE_NAMES) * _ROWS_A_SOURCE + 1


@dataclass(frozen=True, eq=False)
class _KeptSource:
    word: Estimate | None

    def estimate(self, points: Points) -> Estimate | None:
        return self.word


@dataclass(frozen=True, eq=False)
class KeptEvidence:
    """For points at one altitude each. It also stands in for the atmosphere, whose temperature it holds."""

    # [row, place]: each source's `_FIELDS` and the age of its input in seconds; last, the temperature.
    values: Floats

    @classmethod
    def of(
        cls, estimates: Mapping[str, Estimate], points: Points, temperature_c: Floats | None
    ) -> "KeptEvidence":
        kept = cls(missing((EVIDENCE_ROWS, len(points.lat))))
        for name in SOURCE_NAMES:
            kept.put(name, estimates.get(name), points, slice(None))
        if temperature_c is not None:
            kept.values[-1] = temperature_c[0]
        return kept

    def put(self, name: str, estimate: Estimate | None, points: Points, places: slice) -> None:
        """Set one source's word at a run of the places, which are `points`."""
        rows = self._rows(name)[:, places]
        rows[:_AGE], rows[_AGE] = 0, np.nan
        if estimate:
            for row, field in zip(rows, _FIELDS, strict=False):
                row[:] = np.broadcast_to(getattr(estimate, field), points.shape)[0]
            rows[_AGE] = points.time_s - estimate.input_time_s

    def restore(self, earlier: "KeptEvidence", names: list[str]) -> None:
        """Take back the earlier word of these sources wherever their inputs have since been pruned."""
        for name in names:
            now, then = self._rows(name), earlier._rows(name)
            is_lost = np.isfinite(then[_AGE]) & ~(now[_AGE] <= then[_AGE])
            # A source that interpolates in time may have lost only the older of two inputs.
            is_lost |= (now[_AGE] == then[_AGE]) & (now[0] < then[0] / 2)
            now[:, is_lost] = then[:, is_lost]
        is_lost = np.isnan(self.values[-1])
        self.values[-1, is_lost] = earlier.values[-1, is_lost]

    def estimates(self, points: Points) -> dict[str, Estimate]:
        return {
            name: Estimate(
                **{field: row[None] for field, row in zip(_FIELDS, rows, strict=False)},
                large_drops=missing((1, 1)),
                input_time_s=points.time_s - rows[_AGE],
            )
            for name in SOURCE_NAMES
            if np.isfinite((rows := self._rows(name))[_AGE]).any() or rows[0].any()
        }

    def outlook(self, points: Points, calibration: Calibration | None = None) -> Outlook:
        """It answers only for these same points."""
        sources = {name: _KeptSource(estimate) for name, estimate in self.estimates(points).items()}
        return Outlook({"model": _KeptSource(None), **sources}, self, calibration=calibration)

    def temperature_c(self, points: Points) -> Floats:
        return self.values[-1:]

    def wind_m_s(self, points: Points) -> tuple[Floats, Floats]:
        return missing(points.shape), missing(points.shape)

    def packed(self, places: slice) -> bytes:
        return zlib.compress(self.values[:, places].astype("<f4").tobytes(), 1)

    @classmethod
    def unpacked(cls, packed: bytes | memoryview) -> "KeptEvidence":
        return cls(float32(np.frombuffer(zlib.decompress(packed), "<f4").reshape(EVIDENCE_ROWS, -1)))

    def _rows(self, name: str) -> Floats:
        first = SOURCE_NAMES.index(name) * _ROWS_A_SOURCE
        return self.values[first : first + _ROWS_A_SOURCE]
