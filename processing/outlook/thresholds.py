"""Where the outlook's words begin. All are our own choices."""

# Under this chance the severity is none, as in NOAA's guidance.
# Under deep cloud a model's potential is at most 0.2.
ICE_CHANCE = 0.05
# Up to this chance, ice that the model grades as less than a trace is none as well.
FAINT_CHANCE = 0.1
# From this chance a source calls ice likely.
LIKELY_CHANCE = 0.5
# With less weight from all sources together, there is no answer; with less of the grade's, no severity.
MIN_WEIGHT = 0.25
MIN_SEVERITY_SHARE = 0.2
# A source with less weight is not said to have spoken.
MIN_SPEAKING_WEIGHT = 0.02
# Between these the chance falls to 0. Of reported ice, 95% is at +3 C or colder, and models err by 2.
WARM_FROM_C, WARM_C = 2.0, 5.0
# No water stays liquid below -40 C.
GLACIATED_C = -42.0
# An answer is `observed` while an image or analysis, or a report, is this fresh.
OBSERVED_IMAGE_S, OBSERVED_REPORT_S = 600.0, 1800.0
# The likely layer is where the chance is at least this share of its peak.
LAYER_SHARE_OF_PEAK = 0.8
