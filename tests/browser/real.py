"""The real scenes, and places in them whose weather is plain from the imagery."""

SCENES = ("abi/california-day", "abi/california-night", "imagers/Meteosat-10-*.nc")
DAY = "2019-10-27T2000Z"
# The middles of boxes in landmarks.csv, as (lat, lon).
SUPERCOOLED_BY_DAY, CLEAR_BY_DAY = (42.245, -114.826), (35.167, -116.509)
STORM_BY_NIGHT = (40.594, -118.400)

# Made up for the day scene: a hit, a correct negative and a miss.
HIT = (
    "EKO UA /OV 4215N11450W/TM 1955/FL100/TP PC12/TA M12/IC MOD RIME 090-110/RM <img src=x onerror=alert(1)>"
)
REPORTS = (
    HIT,
    "FAT UA /OV 3633N12021W/TM 2005/FL060/TP C172/IC NEG",
    "DAG UA /OV 3510N11630W/TM 2010/FL150/TP BE20/IC LGT RIME",
)
# Too late for the map and for matching, but not for a route's briefing: more than its sheet holds.
LATE_REPORTS = tuple(
    f"RNO UA /OV 4000N11900W/TM 205{minute}/FL1{minute}0/TP B737/IC LGT RIME/RM {'DURING CLIMB ' * 20}"
    for minute in range(9)
)
HIT_PLACE = (42.25, -114.833)
