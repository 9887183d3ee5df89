from django import template

register = template.Library()


@register.filter
def percent_of(part: int, whole: int) -> str:
    """Never 0% of something, nor 100% of less than all."""
    share = 100 * part / whole if whole else 0
    if 0 < share < 0.1:
        return "<0.1%"
    return ">99.9%" if 99.9 < share < 100 else f"{share:.3g}%" if share >= 1 else f"{share:.1g}%"


@register.filter
def width_of(part: int, whole: int) -> str:
    """The length of a bar, in a chart that is 100 wide."""
    return f"{100 * part / whole if whole else 0:.2f}"
