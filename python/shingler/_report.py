"""A scan's report. docs/report.schema.json describes its fields, and fields.pyi gives their types."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Mapping

from ._native import Report as NativeReport
from ._result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    import pandas

    from .fields import Document, Location, Notice, Pair, Ring, SameFile, Skipped, WidespreadText

PAIR_COLUMNS = [
    "a",
    "b",
    "score",
    "coverage_a",
    "coverage_b",
    "matched_tokens",
    "stands_out",
    "explanation",
    "reworded",
    "passages",
    "reasons",
    "summary",
    "b_is_source",
]


class Report(Result):
    """What a scan found. It has each field of the JSON report as an attribute, and shows itself in a notebook."""

    _native: NativeReport
    notices: list[Notice]
    pairs: list[Pair]
    rings: list[Ring]
    widespread: list[WidespreadText]
    supplied: list[WidespreadText]
    documents: list[Document]
    same_files: list[SameFile]
    skipped: list[Skipped]

    def __init__(self, native: NativeReport, inputs: Iterable[str]) -> None:
        self._native = native
        self._inputs = set(inputs)

    @functools.cached_property
    def _numbers(self) -> dict[str, int]:
        return {document.path: number for number, document in enumerate(self.documents)}

    def __repr__(self) -> str:
        if self.notices and self.notices[0].kind == "nothing_compared":
            return f"<Report: nothing was compared. {self.notices[0].message}>"
        standing_out = sum(pair.stands_out for pair in self.pairs)
        return f"<Report: {len(self.documents)} documents, {len(self.pairs)} pairs, {standing_out} standing out>"

    def text_at(self, location: Location) -> str:
        """The text at a location, such as one side of a passage."""
        return (self._native.text(self._numbers[location.path]) or "")[location.start : location.end]

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each pair, with the number of its passages."""
        import pandas

        def cell(pair: Pair, column: str) -> object:
            if column == "passages":
                return len(pair.passages) + pair.passages_left_out
            return getattr(pair, column)

        rows = [[cell(pair, column) for column in PAIR_COLUMNS] for pair in self.pairs]
        return pandas.DataFrame(rows, columns=PAIR_COLUMNS)

    def anonymized(self) -> tuple[Report, str]:
        """A copy with aliases for names and paths, and the key to them as CSV."""
        native, key = self._native.anonymized()
        return Report(native, self._read_files()), key

    def _read_files(self) -> set[str]:
        files: list[Mapping[str, Any]] = [*self._fields.documents, *self._fields.skipped]
        tables = {table.path for table in self._fields.tables}
        return self._inputs | tables | {file["path"] for file in files}
