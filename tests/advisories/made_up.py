"""Advisories in the form of AWC's cache files."""

from datetime import timedelta

SQUARE = ((-90, 40), (-86, 40), (-86, 44), (-90, 44), (-90, 40))


def cache_file(source, rows=()):
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<response version="2.0"><data_source name="{source}"/>'
        f'<errors/><warnings/><data num_results="{len(rows)}">{"".join(rows)}</data></response>'
    )


def gairmet(
    issued, valid, tag="1C", status="", hazard="ICE", base="4000", top="12000", area=SQUARE, extra=""
):
    return (
        f"<GAIRMET><issue_time>{issued.isoformat()}</issue_time><product>ZULU</product><tag>{tag}</tag>"
        f'<valid_time>{valid.isoformat()}</valid_time><hazard type="{hazard}" severity="MOD"/>'
        f'<status>{status}</status><altitude min_ft_msl="{base}" max_ft_msl="{top}"/>'
        f"{extra}{_area(area)}</GAIRMET>"
    )


def sigmet(start, text, hazard="ICE", hours=4, area=SQUARE, top="16000"):
    return (
        f"<AIRSIGMET><raw_text>{text}</raw_text><valid_time_from>{start.isoformat()}</valid_time_from>"
        f"<valid_time_to>{(start + timedelta(hours=hours)).isoformat()}</valid_time_to>"
        f'<altitude max_ft_msl="{top}"/><hazard type="{hazard}" severity="SEV"/>'
        f"<airsigmet_type>SIGMET</airsigmet_type>{_area(area)}</AIRSIGMET>"
    )


def _area(corners):
    points = (f"<point><longitude>{x}</longitude><latitude>{y}</latitude></point>" for x, y in corners)
    return f'<area num_points="{len(corners)}">{"".join(points)}</area>'
