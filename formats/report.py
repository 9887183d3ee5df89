"""What was skipped, repaired or doubted while reading, so that nothing is dropped in silence."""

from dataclasses import dataclass, field
from typing import Literal

from language.errors import BadInput

Kind = Literal["skipped", "repaired", "warning"]
LINES_SHOWN = 5


@dataclass
class Finding:
    kind: Kind
    file: str
    what: str
    count: int = 0
    lines: list[int] = field(default_factory=list)

    def __str__(self) -> str:
        text = self.what if self.kind == "warning" else f"{self.kind} {self.count:,}: {self.what}"
        if self.lines:
            more = ", …" if self.count > len(self.lines) else ""
            label = "line" if len(self.lines) == 1 else "lines"
            text += f" ({label} {', '.join(map(str, self.lines))}{more})"
        return f"{self.file}: {text}"


@dataclass
class Report:
    """Findings of one kind and wording in one file are counted together."""

    findings: dict[tuple[Kind, str, str], Finding] = field(default_factory=dict)
    bad_files: list[BadInput] = field(default_factory=list)
    # The share of the input that has been read, from 0 to 1.
    progress: float = 0.0
    # The stretch of `progress` that belongs to the file being read.
    stretch: tuple[float, float] = (0.0, 1.0)

    def advance(self, done: int, size: int) -> None:
        """Say that `done` of the present file's `size` has been read."""
        start, end = self.stretch
        self.progress = max(self.progress, start + (end - start) * min(done / max(size, 1), 1))

    def note(
        self, kind: Kind, file: str, what: str, line: int | None = None, count: int = 1
    ) -> None:
        key = (kind, file, what)
        if (finding := self.findings.get(key)) is None:
            finding = self.findings[key] = Finding(kind, file, what)
        finding.count += count
        if line and len(finding.lines) < LINES_SHOWN and line not in finding.lines:
            finding.lines.append(line)

    def total(self, kind: Kind) -> int:
        return sum(found.count for found in self.findings.values() if found.kind == kind)

    def warnings(self) -> list[str]:
        left_out = [f"left out {error}" for error in self.bad_files]
        return left_out + [str(finding) for finding in self.findings.values()]
