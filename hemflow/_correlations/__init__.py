"""Published formulas, as pure functions of SI floats, each with its source and fitted range.

Both drivers call these functions, and one of them compiles them, so they use only floats, named
tuples and `math`. Friction factors are Fanning's.
"""

# These two are imported because they add their members to BOILING.
from hemflow._correlations import boiling_small_channels, boiling_tubes  # noqa: F401
from hemflow._correlations.boiling import BOILING
from hemflow._correlations.burnout import CHF, OTHER_LIMITS
from hemflow._correlations.friction import FRICTION
from hemflow._correlations.losses import LOSSES
from hemflow._correlations.single_phase import SINGLE_PHASE
from hemflow._correlations.subcooled import ONSET, SUBCOOLED
from hemflow._correlations.void import VOID

# The families that a case chooses from, by their key in its `model` section.
CHOICES = {family.key: family for family in (FRICTION, VOID, BOILING, SUBCOOLED, CHF)}
FAMILIES = (*CHOICES.values(), SINGLE_PHASE, ONSET, LOSSES, OTHER_LIMITS)
