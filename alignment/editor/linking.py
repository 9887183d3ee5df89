"""Actions that change which sentences belong together."""

from collections.abc import Sequence
from itertools import accumulate

from alignment.editor import links
from alignment.editor.links import ids, with_ids
from alignment.editor.sheet import Outcome, Sheet, Spot
from formats.model import Link
from language.errors import BadInput


def merge(sheet: Sheet, spot: Spot) -> Outcome:
    row = sheet.row_of(spot)
    if row + 1 == len(sheet.rows):
        raise BadInput("this is the last link, so there is none to merge it with")
    part = sheet.replacing(row, row + 2, [links.merged(sheet.rows[row : row + 2])])
    return Outcome(part, range(row, row + 2), f"Merge links {row + 1:,} and {row + 2:,}", spot)


def split(sheet: Sheet, spot: Spot) -> Outcome:
    """Cut before the sentence, or after it if it is the first. Lengths cut the other side."""
    row = sheet.row_of(spot)
    link = sheet.rows[row]
    side = spot.side if len(ids(link, spot.side)) > 1 else 1 - spot.side
    cuts = [1, 0]
    if len(own := ids(link, side)) > 1:
        cuts[side] = max(own.index(spot.id), 1) if side == spot.side else 1
        shares = [_shares(sheet, link, k) for k in (side, 1 - side)]
        places = range(1, len(shares[1]) - 1) or range(len(shares[1]))
        cuts[1 - side] = min(places, key=lambda at: abs(shares[1][at] - shares[0][cuts[side]]))
    elif not (link.source and link.target):
        raise BadInput("this link has only one sentence, so it cannot be split")
    marks = links.lasting([link])
    halves = [
        Link(link.source[: cuts[0]], link.target[: cuts[1]], marks),
        Link(link.source[cuts[0] :], link.target[cuts[1] :], marks),
    ]
    part = sheet.replacing(row, row + 1, halves)
    return Outcome(part, range(row, row + 1), f"Split link {row + 1:,}", spot)


def move_up(sheet: Sheet, spot: Spot) -> Outcome:
    """The sentences before it in its link go along, so that the order holds."""
    row, side = sheet.row_of(spot), spot.side
    link, above = sheet.rows[row], sheet.rows[row - 1] if row else Link((), ())
    cut = ids(link, side).index(spot.id) + 1
    shares = ids(above, side) + ids(link, side)[:cut], ids(link, side)[cut:]
    return _moved(sheet, spot, range(max(row - 1, 0), row + 1), (above, link), shares, "up")


def move_down(sheet: Sheet, spot: Spot) -> Outcome:
    row, side = sheet.row_of(spot), spot.side
    link, below, *_ = *sheet.rows[row : row + 2], Link((), ())
    cut = ids(link, side).index(spot.id)
    shares = ids(link, side)[:cut], ids(link, side)[cut:] + ids(below, side)
    return _moved(sheet, spot, range(row, row + 2), (link, below), shares, "down")


def confirm(sheet: Sheet, spot: Spot, by: str) -> Outcome:
    row = sheet.row_of(spot)
    part = sheet.replacing(row, row + 1, [_confirmed(sheet.rows[row], by)])
    following = sheet.spot_in(row + 1, spot.side)
    return Outcome(part, range(row, row + 1), f"Confirm link {row + 1:,}", following)


def confirm_above(sheet: Sheet, spot: Spot, by: str) -> Outcome:
    row = sheet.row_of(spot)
    part = sheet.replacing(0, row + 1, [_confirmed(link, by) for link in sheet.rows[: row + 1]])
    following = sheet.spot_in(row + 1, spot.side)
    return Outcome(part, range(row + 1), f"Confirm links up to {row + 1:,}", following)


def unconfirm(sheet: Sheet, spot: Spot) -> Outcome:
    row = sheet.row_of(spot)
    link = sheet.rows[row]
    marks = {name: value for name, value in (link.attributes or {}).items() if name != "approved"}
    part = sheet.replacing(row, row + 1, [link._replace(attributes=marks or None)])
    return Outcome(part, range(row, row + 1), f"Unconfirm link {row + 1:,}", spot)


def _confirmed(link: Link, by: str) -> Link:
    if links.confirmed(link):
        return link
    return Link(link.source, link.target, {**(link.attributes or {}), "approved": by})


def _moved(
    sheet: Sheet,
    spot: Spot,
    rows: range,
    two: Sequence[Link],
    shares: Sequence[links.Ids],
    direction: str,
) -> Outcome:
    changed = [
        links.merged([with_ids(link, spot.side, keys)])
        for link, keys in zip(two, shares, strict=True)
    ]
    if [link[:2] for link in changed] == [link[:2] for link in two[::-1]]:
        raise BadInput(f"this sentence cannot move further {direction}")
    summary = f"Move a sentence of link {sheet.row_of(spot) + 1:,} {direction}"
    return Outcome(sheet.replacing(rows.start, rows.stop, changed), rows, summary, spot)


def _shares(sheet: Sheet, link: Link, side: int) -> list[float]:
    """How much of one side's text lies before each place where it could be cut."""
    sentences = sheet.texts[side].sentences
    ends = [*accumulate((len(sentences[key]) + 1 for key in ids(link, side)), initial=0)]
    return [end / (ends[-1] or 1) for end in ends]
