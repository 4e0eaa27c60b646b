"""What each axis of a netCDF field means. One that is not understood is refused, never averaged."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from itertools import product
from math import prod
from pathlib import Path
from typing import Any, NamedTuple

import netCDF4
import numpy as np

from processing.core.arrays import Floats
from processing.errors import InputError
from processing.nwp.quantities import conversion

Variable = Any  # netCDF4.Variable is generic only in its type stubs

MAX_FIELDS = 500_000  # a month of hourly ERA5 on every level has 110,000
# ERA5's final and early releases, of which one has data. It is resolved when the field is decoded.
RELEASE_AXIS = "expver"
_LEADS = ("step", "lead", "lead_time", "leadtime", "forecast_hour", "prediction_timedelta")
_MEMBER_AXES = ("number", "member", "realization", "ens", "ensemble", "ensemble_member")


class Slab(NamedTuple):
    """One 2-D field of a variable."""

    position: dict[str, int]
    valid_time: datetime
    run_time: datetime
    pressure_hpa: float | None
    member: int | None


def pressure_axis(dataset: netCDF4.Dataset, variable: Variable) -> Variable | None:
    axes = (dataset.variables[name] for name in variable.dimensions if name in dataset.variables)
    return next((axis for axis in axes if conversion(units_of(axis), "hPa")), None)


def slabs(dataset: netCDF4.Dataset, variable: Variable, plane: tuple[str, str], path: Path) -> Iterator[Slab]:
    sizes = {
        name: size
        for name, size in zip(variable.dimensions, variable.shape, strict=True)
        if name not in (*plane, RELEASE_AXIS)
    }
    if prod(sizes.values()) > MAX_FIELDS:
        raise InputError(f"{path}: {variable.name!r} holds over {MAX_FIELDS:,} fields; split it by time")
    clock, lead, run = _clocks(dataset, variable, path)
    level, member = pressure_axis(dataset, variable), _member_axis(dataset, variable)
    known = {
        name for axis in (clock, lead, run, level, member) if axis is not None for name in axis.dimensions
    }
    choices = {name: list(range(size)) for name, size in sizes.items()}
    for name in sizes.keys() - known:
        if name.startswith("height_above_ground") and name in dataset.variables:
            choices[name] = np.flatnonzero(as_floats(dataset[name][:]) == 2).tolist()
        elif sizes[name] > 1:
            raise InputError(
                f"{path}: {variable.name!r} has an axis {name!r} of {sizes[name]} values, which is not "
                "one of time, pressure or numbered ensemble members; save one of them alone"
            )
    times, runs = (
        _Values(clock, read_times(clock, path)),
        _Values(run, read_times(run, path) if run is not None else [None]),
    )
    leads_s, levels_hpa = _measured(lead, "s", path), _measured(level, "hPa", path)
    members = _Values(member, as_floats(member[:]).ravel().tolist() if member is not None else [None])
    for indices in product(*choices.values()):
        position = dict(zip(choices, indices, strict=True))
        valid_time = times.at(position) + timedelta(seconds=round(leads_s.at(position) or 0))
        hpa, number = levels_hpa.at(position), members.at(position)
        run_time = min(runs.at(position) or valid_time, valid_time)
        yield Slab(
            position, valid_time, run_time, hpa and round(hpa, 2), None if number is None else int(number)
        )


class _Values:
    """A coordinate's values, by position along a field's axes."""

    def __init__(self, variable: Variable | None, values: list[Any]) -> None:
        self._axes = variable.dimensions if variable is not None else ()
        self._values = np.array(values, object).reshape(variable.shape if variable is not None else ())

    def at(self, position: dict[str, int]) -> Any:
        return self._values[tuple(position.get(axis, 0) for axis in self._axes)]


def _measured(variable: Variable | None, unit: str, path: Path) -> _Values:
    if variable is None:
        return _Values(None, [None])
    values, scale = as_floats(variable[:]).ravel(), conversion(units_of(variable), unit)
    if scale is None or not np.isfinite(values).all():
        raise InputError(f"{path}: {variable.name!r} has gaps, or unknown units ({units_of(variable)!r})")
    return _Values(variable, (values * scale[0]).tolist())


def _clocks(
    dataset: netCDF4.Dataset, variable: Variable, path: Path
) -> tuple[Variable, Variable | None, Variable | None]:
    """A variable of times; the lead that makes them valid times, if they are not; and the run's times."""
    listed = str(getattr(variable, "coordinates", "")).split()
    names = ("valid_time", *variable.dimensions, *listed, "time", "reftime", "step", "forecast_period")
    beside = [
        other
        for name in dict.fromkeys(names)
        if (other := dataset.variables.get(name)) is not None
        and (other.size == 1 or set(other.dimensions) <= set(variable.dimensions))
    ]
    dated = [other for other in beside if " since " in units_of(other)]
    if not dated:
        raise InputError(f"{path}: {variable.name!r} has no time")
    lead = next((other for other in beside if other not in dated and _is_lead(other, variable)), None)
    runs = [other for other in dated if _is(other, "forecast_reference_time", "reftime")]
    if not runs and lead is not None and (len(dated) > 1 or "valid_time" not in dataset.variables):
        # Times that vary along the lead's own axis are valid times already.
        runs = [
            other
            for other in dated
            if other.name == "time"
            and not set(lead.dimensions) & set(other.dimensions)
            # CF's "time" is the valid time, unless it has to serve several leads.
            and (lead.size > 1 or getattr(other, "standard_name", None) != "time")
        ]
    run = runs[0] if runs else None
    if valid := [other for other in dated if other not in runs]:
        return valid[0], None, run
    return run, lead, run


def _is_lead(coordinate: Variable, variable: Variable) -> bool:
    """By its name, or as an axis of the field that is measured in hours or the like."""
    is_duration = coordinate.name in variable.dimensions and conversion(units_of(coordinate), "s") is not None
    return is_duration or _is(coordinate, "forecast_period", *_LEADS)


def _member_axis(dataset: netCDF4.Dataset, variable: Variable) -> Variable | None:
    axes = (dataset.variables[name] for name in variable.dimensions if name in dataset.variables)
    numbered = (axis for axis in axes if np.issubdtype(axis.dtype, np.number))
    return next((axis for axis in numbered if _is(axis, "realization", *_MEMBER_AXES)), None)


def _is(variable: Variable, standard_name: str, *names: str) -> bool:
    name = variable.name.rstrip("0123456789")
    return getattr(variable, "standard_name", None) == standard_name or name in (standard_name, *names)


def read_times(variable: Variable, path: Path) -> list[datetime]:
    try:
        times = netCDF4.num2date(
            np.ravel(variable[:]),
            variable.units,
            getattr(variable, "calendar", "standard"),
            only_use_cftime_datetimes=False,
            only_use_python_datetimes=True,
        )
        if np.ma.is_masked(times):
            raise ValueError("some are missing")
        return [datetime.combine(time.date(), time.time(), UTC) for time in np.asarray(times)]
    except (ValueError, OverflowError, AttributeError) as error:
        raise InputError(f"{path}: the times in {variable.name!r} cannot be read ({error})") from error


def as_floats(values: Any) -> Floats:
    return np.asarray(np.ma.filled(np.ma.asarray(values, np.float64), np.nan))


def units_of(variable: Variable) -> str:
    return str(getattr(variable, "units", "")).strip().lower()
