"""The bits of the `quality` layer."""

from enum import IntFlag


class Quality(IntFlag):
    SUBSTITUTED_BAND = 1
    NO_MODEL_DATA = 2
    SNOW = 4
    GLINT = 8
    TWILIGHT = 16
    VIEW_BEYOND_60_DEGREES = 32
    POOR_FIT = 64
    FLAGGED_RADIANCE = 128
    OPTICAL_DEPTH_IS_LOWER_BOUND = 256
    NO_VISIBLE_BAND = 512
    NO_3_9_UM_BAND = 1024
    SMOKE_OR_FIRE = 2048
    ICING_NOT_RULED_OUT = 4096
