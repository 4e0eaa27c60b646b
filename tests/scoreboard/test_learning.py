"""Learning, on simulated seasons. Nothing here shows real skill."""

import json
from datetime import timedelta

import numpy as np
import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from processing.outlook.answers import SOURCE_NAMES
from processing.outlook.calibration import KNOTS, Calibration
from processing.outlook.combination import Blend
from processing.outlook.contract import Estimate
from processing.outlook.outlook import Outlook
from processing.outlook.thresholds import ICE_CHANCE
from tests.guidance.conftest import points
from tests.guidance.writer import grid_around, uniform, write_guidance
from tests.scoreboard.season import FIRST_DAY, MadeUpSource, run_season
from webapp.ingest.files import ingest
from webapp.outlook import fits
from webapp.outlook.models import Fit, FitChange
from webapp.verification import tasks
from webapp.verification.learning import TooFewReportsError, learn
from webapp.verification.pair_selection import PairSelection
from webapp.verification.scoreboard import Question, scoreboard

pytestmark = [pytest.mark.database, pytest.mark.django_db]
GOOD, USELESS = MadeUpSource(), MadeUpSource(seed=1)
DAY = timedelta(days=1)


def listed(capsys, *arguments):
    call_command("fits", "--json", *arguments)
    return json.loads(capsys.readouterr().out)


def test_weight_leaves_a_useless_satellite_and_later_days_score_better(settings, capsys):
    sources = {"satellite": USELESS, "ifi": GOOD}
    run_season(sources, days=24, a_day=40, posted=True)
    with pytest.raises(TooFewReportsError):
        learn()
    settings.LEARN_FROM_POSTED = True
    listed(capsys, "--pin", "none")
    tasks.learn_when_due(), tasks.learn_when_due()
    assert (fits.in_use(), Fit.objects.get().reason.endswith("is pinned.")) == (None, True)
    listed(capsys, "--unpin")
    fit = Fit.objects.get(pk=listed(capsys, "--learn")["fit"])
    assert (fits.in_use(), fit.train_end < fit.test_start) == (fit, True)
    assert max(fit.parameters["satellite_trust"]) < 0.4

    # Days that were neither trained nor tested on.
    later = FIRST_DAY + 30 * DAY
    FitChange.objects.update(time=later - DAY)
    run_season(sources, days=7, a_day=40, first_day=later, seed=1)
    fitted = scoreboard(PairSelection(start=later), Question())["together"]["scores"][0]["brier"]["value"]
    assert all(row.fits == [fit.pk] * 8 for row in PairSelection(start=later).reports())
    assert not any(row.fits for row in PairSelection(end=later).reports())
    FitChange.objects.all().delete()
    PairSelection(start=later).reports().update(ticket=1)
    run_season(sources, days=0)
    unfitted = scoreboard(PairSelection(start=later), Question())["together"]["scores"][0]["brier"]["value"]
    assert fitted < unfitted - 0.03


def test_weight_stays_with_a_good_satellite():
    run_season({"satellite": GOOD, "ifi": USELESS}, days=21, a_day=30)
    assert min(learn().parameters["satellite_trust"]) > 0.85


def test_noise_is_not_adopted_though_calibration_lowers_its_brier_score():
    run_season({"satellite": USELESS, "ifi": MadeUpSource(seed=2)}, days=21, a_day=40)
    fit = learn()
    assert fit.scores["brier_gain"]["value"] > 0
    assert (fit.is_adopted, fits.in_use()) == (False, None)


def stored_fit(curve):
    period = dict.fromkeys(("train_start", "train_end", "test_start", "test_end"), FIRST_DAY)
    parameters = {"leads_min": [0], "satellite_trust": [0.9], "no_ice_report_trust": [0.5], "curves": [curve]}
    counts = {"train_reports": 1, "test_reports": 1}
    return Fit.objects.create(**period, **counts, parameters=parameters, scores={}, is_adopted=True)


def test_answers_name_the_fit_and_the_operator_can_pin_and_undo(client, tmp_path, capsys):
    grid = grid_around(41, -88, size=20)
    list(
        ingest(
            [write_guidance(tmp_path / "cip", FIRST_DAY, 0, uniform(0.5), grid, levels_ft=(4500, 5000, 5500))]
        )
    )

    def answer(**query):
        place = {"lat": 41, "lon": -88, "altitude_ft": 5000, "time": FIRST_DAY.isoformat()}
        found = client.get("/api/v1/icing/", place | query).json()
        overview = client.get("/api/v1/outlook/", query).json()
        assert overview["fit"] == found["fit"]
        return found["calibrated"], found["fit"], round(found["chance"], 2)

    first, second = stored_fit((KNOTS**0.5).tolist()), stored_fit((0.8 * KNOTS).tolist())
    before = timezone.now()
    assert answer() == (False, None, 0.5)
    fits.use(first), fits.use(second)
    assert answer() == (True, second.pk, 0.4)
    assert answer(known_at=before.isoformat()) == (False, None, 0.5)
    assert listed(capsys, "--undo")["pinned"]
    assert answer() == (True, first.pk, 0.71)
    assert listed(capsys, "--undo")["fit"] is None
    assert listed(capsys, "--pin", second.pk)["fit"] == second.pk
    assert not listed(capsys, "--unpin")["pinned"]
    with pytest.raises(CommandError, match="no fit '99999'"):
        call_command("fits", "--pin", "99999")


@pytest.mark.parametrize("seed", range(6))
def test_no_fit_breaks_the_safety_rules(seed):
    random, count = np.random.default_rng(seed), 5000
    at = points(
        FIRST_DAY, 9000, np.full(count, 41), known_at=-random.uniform(0, 7200, count) + FIRST_DAY.timestamp()
    )
    estimates = {}
    for name in SOURCE_NAMES:
        weight, chance = random.choice(np.float32([0, 0, 0.02, 0.2, 0.5, 0.9, 1]), (2, 1, count))
        chance *= 0.9 if name in ("metar", "pirep") else 1
        estimates[name] = Estimate(weight, chance, 1 + 3 * chance, weight, chance, at.time_s)
    curves = [np.zeros(len(KNOTS)), np.ones(len(KNOTS)), random.uniform(-1, 2, len(KNOTS))][seed % 3]
    wild = Calibration([0, 60], *random.uniform(-2, 3, (2, 2)).tolist(), [curves.tolist()] * 2)
    own, fitted = (
        Outlook({}, None, Blend(), calibration=each).combined(estimates, at) for each in (None, wild)
    )
    assert (own.status == fitted.status).all()
    assert (own.severity == fitted.severity).all()
    for limit in (ICE_CHANCE, 0.1):
        assert ((own.chance >= limit) == (fitted.chance >= limit)).all()
    assert (fitted.chance[own.chance >= 0.3] >= np.float32(0.3)).all()
    assert np.nanmax(fitted.chance) <= 1
    assert not (fitted.moderate_chance > fitted.chance).any()
    assert np.nanmax(np.abs(fitted.chance - own.chance)) > 0.3
