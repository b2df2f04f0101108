"""How far a loss may be believed."""

from sismica.language import msg

# At this rate the whole building would be lost every twenty years. The stock of Mexico City, which
# has stood through 1957, 1985 and 2017, shows nothing near it.
LARGEST_CREDIBLE_ANNUAL_LOSS = 0.05

UNVERIFIED = msg(
    "No loss that Sísmica calculates has been verified against observed losses. Use it to compare "
    "options, and not to set a price or a premium."
)
NOT_CREDIBLE = msg("Not credible")
WHY_NOT_CREDIBLE = msg(
    "The calculation gives more than 5 % of the value a year, as if the whole building were lost "
    "every twenty years or sooner. No figure is given. The method overstates the loss of a weak "
    "or brittle building, so this is a reason to check its safety, and not a sign that it is safe."
)


def is_credible(annual_loss: float) -> bool:
    """Say whether an annual loss, as a share of the value, may be shown as a result."""
    return annual_loss <= LARGEST_CREDIBLE_ANNUAL_LOSS
