"""Evidence from when subtitles show, once the source's clock is set to the target's."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from alignment.engine.arrays import Floats, Ints
from alignment.engine.band import Band
from alignment.engine.lattice import NULLS, SHAPES, Path
from alignment.engine.texts import Texts
from formats.model import Sentence

_FRAME_RATES = (24000 / 1001, 24, 25, 30000 / 1001, 30)
# Other drifts are tried in even steps; what is left of them is learned from the links.
_RATES = sorted(
    {one / other for one in _FRAME_RATES for other in _FRAME_RATES}
    | set(np.linspace(0.95, 1.05, 51).tolist()),
    key=lambda rate: abs(rate - 1),
)
_TICK = 0.25
_MOST_TICKS = 30_000
# A scene that one version lacks moves the clock by up to this many seconds, at this cost in hits.
_LONGEST_JUMP = 240
_JUMP_COST = 6
# The clock is corrected by the median error of this many links.
_WINDOW = 15
# How many links the starting values count for.
_INERTIA = 5


def times(sentence: Sentence) -> tuple[float, float] | None:
    try:
        start, end = (float((sentence.meta or {})[key]) for key in ("start", "end"))
    except (KeyError, ValueError):
        return None
    return (start, end) if math.isfinite(start + end) else None


def timed(sentences: Sequence[Sentence]) -> bool:
    return all(times(sentence) for sentence in sentences if sentence.text.strip())


class TimingEvidence:
    def __init__(self, texts: Texts) -> None:
        self.texts = texts
        self.source, self.target = (
            np.array([times(sentence) for sentence in side.sentences]) for side in texts.sides
        )
        rate, offset = _clock(self.source[:, 0], self.target[:, 0])
        self.fitted = self.source * rate + offset
        self.fitted += _jumps(self.fitted[:, 0], self.target[:, 0])[:, None]
        self.source = self.fitted.copy()
        self.interval = max(float(np.median(np.diff(self.target[:, 0], append=0))), 1)
        # The typical error in seconds, and the share of times that are unrelated.
        self.error, self.stray = 0.5, 0.3

    def route(self) -> Ints:
        """The path that the times alone suggest."""
        source, target = (np.maximum.accumulate(side[:, 0]) for side in (self.source, self.target))
        points = np.column_stack([np.arange(len(source)), np.searchsorted(target, source)])
        return self.texts.route(points)

    def add_odds(self, scores: Floats, band: Band) -> None:
        i, j = band.rows, band.columns
        ends = self._odds(self.source[i - 1, 1] - self.target[j - 1, 1])
        for shape, (a, b) in enumerate(SHAPES[NULLS : len(scores)], NULLS):
            misses = self.source[np.maximum(i - a, 0), 0] - self.target[np.maximum(j - b, 0), 0]
            scores[shape] += ends + self._odds(misses)

    def learn(self, path: Path) -> None:
        first, _, weights = path.pairs()
        i, j = first[weights > 0.5].T
        if len(i) < _WINDOW:
            return
        misses = np.pad(self.target[j, 0] - self.fitted[i, 0], _WINDOW // 2, "reflect")
        drift = np.median(sliding_window_view(misses, _WINDOW), axis=1)
        self.source = self.fitted + np.interp(np.arange(len(self.source)), i, drift)[:, None]
        left = np.abs(self.target[j, 0] - self.source[i, 0])
        self.error = float(np.clip(1.5 * np.median(left), 0.15, 1))
        self.stray = float(((left > 4 * self.error).sum() + 0.3 * _INERTIA) / (len(i) + _INERTIA))

    def _odds(self, misses: Floats) -> Floats:
        """A Laplace distribution with a share of strays, against any time between two cues."""
        near = np.exp(-np.abs(misses) / self.error) * self.interval / (2 * self.error)
        return np.log(self.stray + (1 - self.stray) * near)


def _clock(source: Floats, target: Floats) -> tuple[float, float]:
    """The rate and offset at which most source subtitles start together with a target one."""
    origins = source.min(), target.min()
    source, target = source - origins[0], target - origins[1]
    longest = max(source.max() * max(_RATES), target.max())
    tick = max(_TICK, longest / _MOST_TICKS)
    size = 2 ** math.ceil(math.log2(2 * longest / tick + 16))
    onsets = np.bincount(np.rint(target / tick).astype(int), minlength=size).clip(0, 1)
    wanted = np.fft.rfft(2 * onsets + np.roll(onsets, 1) + np.roll(onsets, -1))
    best = (0.0, 1.0, 0.0)
    for rate in _RATES:
        moved = np.bincount(np.rint(source * rate / tick).astype(int), minlength=size).clip(0, 1)
        hits = np.fft.irfft(wanted * np.fft.rfft(moved).conj(), size)
        # An unusual rate has to do clearly better.
        if hits.max() > best[0] + 2:
            shift = (int(hits.argmax()) + size // 2) % size - size // 2
            best = hits.max(), rate, shift * tick + origins[1] - origins[0] * rate
    return best[1], best[2]


def _jumps(source: Floats, target: Floats) -> Floats:
    """A further offset for each source subtitle, which changes only where that gains many hits."""
    offsets = np.arange(-_LONGEST_JUMP, _LONGEST_JUMP + _TICK, _TICK)
    onsets = np.concatenate([[-np.inf], np.sort(target), [np.inf]])
    hits = np.where(offsets == 0, 0.0, -_JUMP_COST)
    steps = []
    for start in source:
        best = int(hits.argmax())
        steps.append((best, np.packbits(hits < hits[best] - _JUMP_COST)))
        moved = start + offsets
        after = np.searchsorted(onsets, moved)
        miss = np.minimum(onsets[after] - moved, moved - onsets[after - 1])
        hits = np.maximum(hits, hits[best] - _JUMP_COST) + np.maximum(1 - miss / (3 * _TICK), 0)
    chosen = [int(hits.argmax())]
    for best, jumped in steps[:0:-1]:
        chosen.append(best if np.unpackbits(jumped)[chosen[-1]] else chosen[-1])
    return offsets[chosen[::-1]]
