"""The scale of severity, and the share of ice that is moderate or greater along it."""

import numpy as np

from processing.core.arrays import Floats, float32

# Our own estimate, uncalibrated. Moderate begins where the share is about twice that of light.
_SEVERITIES = (1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0)
_MODERATE_SHARES = (0.03, 0.07, 0.2, 0.37, 0.6, 0.8, 0.95)
# Lognormal fits to the icing reports of Smith et al. (2011, Table 4), for liquid cloud by day.
_OPTICAL_DEPTHS = (1.0, 5.0, 10.0, 20.0, 30.0, 60.0)
_SHARES_BY_DEPTH = (0.03, 0.07, 0.18, 0.32, 0.38, 0.44)
_STEPS_A_CLASS = 50
_SHARE_TABLE = float32(
    np.interp(np.arange(4 * _STEPS_A_CLASS + 1) / _STEPS_A_CLASS, _SEVERITIES, _MODERATE_SHARES)
)


def moderate_share(severity: Floats) -> Floats:
    return _SHARE_TABLE.take((severity * _STEPS_A_CLASS + 0.5).astype(np.intp), mode="clip")


def severity_of_optical_depth(optical_depth: Floats) -> Floats:
    """The severity that has the share of moderate or greater reports found in such cloud."""
    share = np.interp(optical_depth, _OPTICAL_DEPTHS, _SHARES_BY_DEPTH)
    return float32(np.interp(share, _MODERATE_SHARES, _SEVERITIES))
