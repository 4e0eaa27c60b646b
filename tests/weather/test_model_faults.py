"""Model files that could give a wrong answer without a word."""

import eccodes
import numpy as np
import pytest
import xarray as xr

from processing.atmosphere.weather import profiles_at
from processing.errors import InputError
from processing.icing.model_potential import model_icing
from processing.nwp.fields import OutlookField
from processing.nwp.files import models_for_points, read_model
from processing.retrieval.pipeline import Ancillary, process
from tests.weather.made_up import MIDNIGHT, messages, scene_of
from webapp.ancillary import intake, model_store

PROFILES = ("temperature_k", "height_m", "humidity_percent")
TIME_S = 1705298400.0  # of the pixels in faults/models
PLACE = np.array([40.0]), np.array([-95.0])
CALIFORNIA = np.array([38.0]), np.array([-121.0])


@pytest.fixture
def faults(shared):
    return shared / "faults/models"


def chosen(path):
    (model,) = models_for_points([path], *PLACE, TIME_S)
    return model


def expect_same(model, control):
    assert model.gaps == ()
    for name in PROFILES:
        np.testing.assert_allclose(getattr(model, name), getattr(control, name), atol=0.2, err_msg=name)


def rewritten(source, tmp_path, change):
    with xr.open_dataset(source, decode_timedelta=False) as dataset:
        change(dataset.load().drop_encoding()).to_netcdf(tmp_path / "changed.nc")
    return tmp_path / "changed.nc"


def copies(path, warmer_k=0.0, **keys):
    for message in messages(path):
        for key, value in keys.items():
            eccodes.codes_set(message, key, value)
        if warmer_k and eccodes.codes_get(message, "shortName") == "t":
            eccodes.codes_set_values(message, eccodes.codes_get_values(message) + warmer_k)
        yield eccodes.codes_get_message(message)


@pytest.mark.parametrize(
    "name", ["multi_steps.grib2", "cfgrib_tworuns.nc", "cfgrib_gh.nc", "members.grib2", "members_rev.grib2"]
)
def test_steps_runs_and_members_give_the_controls_answer(faults, name):
    expect_same(chosen(faults / name), chosen(faults / "base.grib2"))


@pytest.mark.parametrize("seed", range(6))
def test_order_and_other_steps_runs_and_members_change_nothing(faults, tmp_path, seed):
    random, base = np.random.default_rng(seed), faults / "base.grib2"
    others = [
        {},
        {"forecastTime": 3},
        {"hour": 0, "forecastTime": 6},
        {"productDefinitionTemplateNumber": 1, "perturbationNumber": 0},
        {"productDefinitionTemplateNumber": 1, "perturbationNumber": 7},
        {"productDefinitionTemplateNumber": 2, "derivedForecast": 4},
    ]
    content = list(copies(base))
    for keys in random.choice(others, 4, replace=False):
        content += copies(base, 5 * bool(keys), **keys)
    (tmp_path / "mixed").write_bytes(b"".join(content[index] for index in random.permutation(len(content))))
    expect_same(chosen(tmp_path / "mixed"), chosen(base))


@pytest.mark.parametrize(("numbers", "cause"), [((1, 2), "ensemble"), ((0, 0), "given twice")])
def test_fields_with_no_ground_for_a_choice_are_refused(faults, tmp_path, numbers, cause):
    with (tmp_path / "two").open("wb") as file:
        for warmer_k, number in enumerate(numbers):
            keys = {"productDefinitionTemplateNumber": 1, "perturbationNumber": number}
            file.writelines(copies(faults / "base.grib2", warmer_k, **keys))
    with pytest.raises(InputError, match=f"two: .*{cause}"):
        chosen(tmp_path / "two")


def test_netcdf_axes_are_chosen_on_purpose_or_refused(faults, tmp_path):
    def along(axis):
        return lambda data: xr.concat([data.assign(t=data.t + 5), data], axis).assign_coords({axis: [1, 0]})

    control = chosen(faults / "base.grib2")
    expect_same(chosen(rewritten(faults / "cfgrib_gh.nc", tmp_path, along("number"))), control)
    with pytest.raises(InputError, match="axis 'scenario' of 2"):
        chosen(rewritten(faults / "cfgrib_gh.nc", tmp_path, along("scenario")))
    leads_only = rewritten(faults / "cfgrib_tworuns.nc", tmp_path, lambda data: data.drop_vars("valid_time"))
    expect_same(chosen(leads_only), control)


RESTATED = {
    "t": [("degC", 1, -273.15), ("degrees_Celsius", 1, -273.15), ("degF", 1.8, -459.67), ("kelvin", 1, 0)],
    "gh": [
        ("km", 0.001, 0),
        ("dam", 0.1, 0),
        ("ft", 1 / 0.3048, 0),
        ("m^2/s^2", 9.80665, 0),
        ("J kg-1", 9.80665, 0),
    ],
    "r": [("1", 0.01, 0), ("percent", 1, 0), ("(0 - 1)", 0.01, 0)],
    "isobaricInhPa": [("Pa", 100, 0), ("kPa", 0.1, 0), ("millibars", 1, 0)],
}


@pytest.mark.parametrize("seed", range(8))
def test_other_units_give_the_same_answer(faults, tmp_path, seed):
    random = np.random.default_rng(seed)

    def restate(data):
        for name, choices in RESTATED.items():
            units, factor, offset = choices[random.integers(len(choices))]
            data[name] = data[name].dims, data[name].values * factor + offset, {"units": units}
        return data

    expect_same(chosen(rewritten(faults / "cfgrib_gh.nc", tmp_path, restate)), chosen(faults / "base.grib2"))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda data: data.assign(r=data.r.assign_attrs(units="furlongs")), "'r' is in 'furlongs'"),
        (lambda data: data.assign(z=data.z.copy(data=data.z.values / 2)), "does not fit its pressure"),
        (lambda data: data.sel(pressure_level=[1000, 925, 250, 200]), "no level between 925 and 250"),
        (
            lambda data: data.where((data.pressure_level > 900) | (data.pressure_level < 300)),
            "no level between",
        ),
    ],
)
def test_what_cannot_be_used_is_refused(faults, tmp_path, change, cause):
    with pytest.raises(InputError, match=cause):
        list(read_model(rewritten(faults / "california_rh_percent.nc", tmp_path, change)))


def humidity(change):
    return lambda data: data.assign(r=change(data.r).assign_attrs(units="%"))


@pytest.mark.parametrize(
    ("change", "gap"),
    [
        *(
            (humidity(lambda r, fill=fill: xr.full_like(r, fill)), "no usable humidity")
            for fill in (np.nan, 0, -9999)
        ),
        (humidity(lambda r: r / 100), "nowhere over"),
        (humidity(lambda r: r.where(r.pressure_level != 700, 0)), "missing at 700 hPa"),
        (humidity(lambda r: r.where(r.pressure_level > 700, -9999)), "out of range"),
        (humidity(lambda r: r.where(r.latitude < 36, 0)), "of its area"),
        (lambda data: data.sel(pressure_level=[1000, 925, 850, 500, 300]), "between 850 and 500"),
        (lambda data: data.sel(pressure_level=[700, 500, 400, 300]), "no level under 700"),
    ],
)
def test_gaps_are_stated_and_never_count_as_dry_air(faults, tmp_path, change, gap):
    def damage(data):
        dry = humidity(lambda r: xr.full_like(r, 20))(data)
        return change(dry.drop_sel(pressure_level=600, errors="ignore"))

    (model,) = read_model(rewritten(faults / "california_rh_percent.nc", tmp_path, damage))
    assert gap in " ".join(model.gaps)
    assert model_icing(profiles_at(*CALIFORNIA, model.valid_time.timestamp(), [model])).may_hold_cloud == 1


def test_humidity_as_a_fraction_and_a_broken_specific_humidity(faults, tmp_path):
    percent = faults / "california_rh_percent.nc"
    expect_same(*read_model(faults / "california_rh_fraction.nc"), *read_model(percent))
    in_grams = rewritten(
        percent, tmp_path, lambda data: data.assign(q=(data.r / 20).assign_attrs(units="kg/kg"))
    )
    (model,), (control,) = read_model(in_grams), read_model(percent)
    assert np.array_equal(model.humidity_percent, control.humidity_percent)
    assert "specific humidity" in model.gaps[0]


@pytest.mark.django_db
def test_a_gap_reaches_the_ingest_line_and_the_provenance(faults, tmp_path):
    def change(data):
        return data.assign(r=data.r * 0).assign_coords(valid_time=np.datetime64("2024-01-21T06", "ns"))

    assert "no usable humidity" in intake.ingest(rewritten(faults / "cfgrib_gh.nc", tmp_path, change))
    product = process(scene_of(), Ancillary(models=model_store.around(MIDNIGHT)))
    assert "no usable humidity" in product.provenance["model_gaps"][-1]


def test_wind_on_a_lambert_grid_is_turned_to_true_north(shared):
    """NCEP's own rule: by sin(25 degrees) of the longitude from 95 W. Its v shares a message with its u."""
    path = shared / "nwp/nam.t00z.awp21100.tm00.grib2"
    (model,) = read_model(path)
    level = model.pressure_hpa.tolist().index(500)
    east, north = (
        model.outlook[name][level].ravel()
        for name in (OutlookField.EAST_WIND_M_S, OutlookField.NORTH_WIND_M_S)
    )
    for message in messages(path):
        if (eccodes.codes_get(message, "shortName"), eccodes.codes_get(message, "level")) == ("u", 500):
            u, lon = eccodes.codes_get_values(message), eccodes.codes_get_array(message, "longitudes")
    angle = np.sin(np.radians(25)) * np.radians(lon - 265)
    assert np.abs(east * np.cos(angle) - north * np.sin(angle) - u).max() < 0.01
    assert np.abs(north).mean() > 3


@pytest.mark.parametrize(
    ("part", "value"),
    [
        (np.s_[:, 1:5], 0.9),
        (np.s_[:, :, 4:9, 4:9], 0.9),
        (np.s_[:, :5, 4:9, 4:9], -9),
        (np.s_[:, :5, 4:9], 0),
    ],
)
def test_fractions_or_fill_among_percentages_are_not_dry_air(faults, tmp_path, part, value):
    def change(dataset):
        dataset.r.values[part] = value
        return dataset

    (model,) = read_model(rewritten(faults / "california_rh_percent.nc", tmp_path, change))
    (control,) = read_model(faults / "california_rh_percent.nc")
    assert np.nanmax(np.abs(model.humidity_percent - control.humidity_percent)[model.pressure_hpa >= 400]) < 5
    assert "humidity is missing" in model.gaps[0]


@pytest.mark.parametrize(
    ("name", "order", "cause"),
    [("t", range(9, -1, -1), "upside down"), ("z", [0, 2, 1, *range(3, 10)], "under")],
)
def test_a_field_sorted_apart_from_its_pressures_is_refused(faults, tmp_path, name, order, cause):
    def change(dataset):
        dataset[name].values = dataset[name].values[:, list(order)]
        return dataset

    with pytest.raises(InputError, match=cause):
        list(read_model(rewritten(faults / "california_rh_percent.nc", tmp_path, change)))


@pytest.mark.parametrize(
    ("axis", "time_attributes", "day"),
    [("lead_time", {}, 2), ("ahead", {}, 2), ("forecast_period", {"standard_name": "time"}, 1)],
)
def test_a_lead_of_any_name_is_added_unless_the_time_is_valid_time(
    faults, tmp_path, axis, time_attributes, day
):
    def change(dataset):
        dataset = dataset.rename(valid_time="time").expand_dims({axis: [24]})
        dataset[axis].attrs, dataset.time.attrs = {"units": "hours"}, time_attributes
        return dataset

    (model,) = read_model(rewritten(faults / "california_rh_percent.nc", tmp_path, change))
    assert (model.valid_time.day, model.valid_time.hour) == (day, 10)


def test_the_final_release_of_era5_wins_in_either_order(faults, tmp_path):
    def change(dataset):
        early = dataset.copy(deep=True)
        early.t.values += 3
        return xr.concat([early, dataset], "expver").assign_coords(expver=[5, 1])

    source = faults / "california_rh_percent.nc"
    expect_same(*read_model(rewritten(source, tmp_path, change)), *read_model(source))
