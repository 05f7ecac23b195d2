"""Published formulas, as pure functions of SI floats, each with its source and fitted range.

Both drivers call these functions, and one of them compiles them, so they use only floats, named
tuples and `math`. Friction factors are Fanning's.
"""

# These two are imported because they add their members to BOILING.
from hemflow._correlations import boiling_small_channels, boiling_tubes  # noqa: F401
from hemflow._correlations.boiling import BOILING
from hemflow._correlations.burnout import CHF, PREMATURE_CHF
from hemflow._correlations.choking import FROZEN_FLOW, MACH
from hemflow._correlations.condensation import CONDENSATION
from hemflow._correlations.dryout import DRY_WALL, DRYOUT
from hemflow._correlations.flashing import FLASHING
from hemflow._correlations.friction import FRICTION
from hemflow._correlations.losses import ENTRANCE, EXIT
from hemflow._correlations.phase_friction import SINGLE_PHASE_FRICTION
from hemflow._correlations.phase_heat import SINGLE_PHASE_HTC
from hemflow._correlations.subcooled import SUBCOOLED
from hemflow._correlations.subcooled_heat import ONSET, SUBCOOLED_HTC
from hemflow._correlations.void import VOID

# The families in which a case may also give a function of its own.
OWN_FUNCTIONS = {family.key: family for family in (FRICTION, VOID, BOILING, SUBCOOLED, CHF)}
# The families that a case chooses from, by their key in its `model` section.
CHOICES = OWN_FUNCTIONS | {
    family.key: family
    for family in (
        SINGLE_PHASE_FRICTION,
        SINGLE_PHASE_HTC,
        SUBCOOLED_HTC,
        DRY_WALL,
        CONDENSATION,
        FLASHING,
        ENTRANCE,
        EXIT,
    )
}
# Every family. A model names one member of each.
FAMILIES = CHOICES | {
    family.key: family for family in (ONSET, DRYOUT, PREMATURE_CHF, FROZEN_FLOW, MACH)
}
