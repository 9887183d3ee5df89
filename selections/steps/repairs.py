"""Steps that change text and remove nothing. Later steps, and exports, see the repaired text."""

from selections.engine.chance import Mask
from selections.engine.measures import repaired
from selections.engine.rows import Rows
from selections.steps.base import Step


class Repair(Step):
    """`filter` names one of `language.repairs.REPAIRS`."""

    def changes(self, rows: Rows) -> Mask:
        if len(rows.sides) == 1:
            return rows.read(repaired(self.filter)).to_series().is_not_null().to_numpy()
        return rows.read(repaired(self.filter), ["changed"]).to_series().to_numpy()


class Mojibake(Repair):
    title = "Repair mojibake"
    summary = "Restores text that was read in the wrong encoding: “Ã¼” becomes “ü”."


class Entities(Repair):
    title = "Repair entities"
    summary = "Turns “&amp;” and “&#233;” into the characters that they stand for."


class Controls(Repair):
    title = "Repair control characters"
    summary = "Takes out soft hyphens, byte order marks and other invisible characters."


class Quotes(Repair):
    title = "Straighten quotes"
    summary = "Turns curly and angle quotes into straight ones."
