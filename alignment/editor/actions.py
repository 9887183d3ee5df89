"""The actions by name, and when one that was meant for an earlier state still holds."""

from collections.abc import Callable
from typing import NamedTuple

from alignment.editor import linking, wording
from alignment.editor.sheet import Conflict, Outcome, Sheet, Spot
from language.errors import BadInput

STALE = "somebody has changed these links meanwhile, so nothing was saved"


class Action(NamedTuple):
    name: str
    spot: Spot
    # The new words, for `correct`.
    text: str = ""
    # Who confirms.
    by: str = ""


ACTIONS: dict[str, Callable[[Sheet, Action], Outcome]] = {
    "merge": lambda sheet, action: linking.merge(sheet, action.spot),
    "split": lambda sheet, action: linking.split(sheet, action.spot),
    "up": lambda sheet, action: linking.move_up(sheet, action.spot),
    "down": lambda sheet, action: linking.move_down(sheet, action.spot),
    "confirm": lambda sheet, action: linking.confirm(sheet, action.spot, action.by),
    "confirm-above": lambda sheet, action: linking.confirm_above(sheet, action.spot, action.by),
    "unconfirm": lambda sheet, action: linking.unconfirm(sheet, action.spot),
    "correct": lambda sheet, action: wording.correct(sheet, action.spot, action.text),
    "join": lambda sheet, action: wording.join(sheet, action.spot),
}


def apply(sheet: Sheet, action: Action, seen: Sheet | None = None) -> Outcome:
    """`seen` is the earlier state that the person looked at, if the part has changed since."""
    act = ACTIONS[action.name]
    if seen is None:
        return act(sheet, action)
    meant = seen.seen(act(seen, action).rows)
    try:
        outcome = act(sheet, action)
    except BadInput:
        raise Conflict(STALE) from None
    if sheet.seen(outcome.rows) != meant:
        raise Conflict(STALE)
    return outcome
