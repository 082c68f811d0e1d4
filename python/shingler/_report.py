"""A scan's report. docs/report.schema.json describes its fields, and fields.pyi gives their types."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable, Iterable, Mapping

from . import _native

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    import pandas

    from .fields import Document, Location, Pair, Ring, Skipped, WidespreadText

# The JSON omits these fields when they are empty. Each maps to a function that makes its default value.
DEFAULTS: dict[str, Callable[[], object]] = {
    **dict.fromkeys(["tables", "exercises", "recurring", "comments", "matched", "renamed", "paths"], list),
    # This `evidence` is a location's. A passage always has its own.
    **dict.fromkeys(["rings", "supplied", "evidence"], list),
    **dict.fromkeys(["submission", "language", "handed_in", "handed_in_a", "handed_in_b"], lambda: None),
    **dict.fromkeys(["explanation", "page", "row", "column", "within", "representative"], lambda: None),
    **dict.fromkeys(["summary", "quote"], lambda: None),
    **dict.fromkeys(["reworded", "possible_summary"], bool),
}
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
]


class Record(dict[str, "Any"]):
    """An object of the JSON report, whose fields are attributes too."""

    def __getattr__(self, name: str) -> Any:
        if name in self:
            return self[name]
        if name in DEFAULTS:
            return DEFAULTS[name]()
        raise AttributeError(name)

    def __dir__(self) -> Iterable[str]:
        return [*super().__dir__(), *self]


class Report:
    """What a scan found. It has each field of the JSON report as an attribute, and shows itself in a notebook."""

    pairs: list[Pair]
    rings: list[Ring]
    widespread: list[WidespreadText]
    supplied: list[WidespreadText]
    documents: list[Document]
    skipped: list[Skipped]

    def __init__(self, native: _native.Report, inputs: Iterable[str]) -> None:
        self._native = native
        self._inputs = set(inputs)

    @functools.cached_property
    def _fields(self) -> Record:
        import json

        fields: Record = json.loads(self.to_json(), object_pairs_hook=Record)
        return fields

    @functools.cached_property
    def _numbers(self) -> dict[str, int]:
        return {document.path: number for number, document in enumerate(self.documents)}

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._fields, name)

    def __dir__(self) -> Iterable[str]:
        return [*super().__dir__(), *self._fields]

    def __str__(self) -> str:
        return self._native.formatted("txt")

    def __repr__(self) -> str:
        standing_out = sum(pair.stands_out for pair in self.pairs)
        return f"<Report: {len(self.documents)} documents, {len(self.pairs)} pairs, {standing_out} standing out>"

    def _repr_html_(self) -> str:
        import html

        frame = 'title="Similarity report" sandbox="allow-scripts allow-modals allow-downloads"'
        return f'<iframe {frame} style="width: 100%; height: 640px; border: 0" srcdoc="{html.escape(self.to_html())}"></iframe>'

    def text_at(self, location: Location) -> str:
        """The text at a location, such as one side of a passage."""
        return (self._native.text(self._numbers[location.path]) or "")[location.start : location.end]

    def to_json(self) -> str:
        """The report as the command writes it with `--format json`."""
        return self._native.formatted("json")

    def to_html(self) -> str:
        """One page with the texts side by side."""
        return self._native.formatted("html")

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each pair, with the number of its passages."""
        import pandas

        def cell(pair: Pair, column: str) -> object:
            return len(pair.passages) if column == "passages" else getattr(pair, column)

        rows = [[cell(pair, column) for column in PAIR_COLUMNS] for pair in self.pairs]
        return pandas.DataFrame(rows, columns=PAIR_COLUMNS)

    def anonymized(self) -> tuple[Report, str]:
        """A copy with aliases for names and paths, and the key to them as CSV."""
        native, key = self._native.anonymized()
        return Report(native, self._read_files()), key

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the report, whole or not at all, in the format that the name ends in: html, json, csv or txt."""
        if os.path.exists(path) and any(is_same_file(path, other) for other in self._read_files()):
            raise ValueError(f"{path}: this is one of the inputs; choose another name for the report")
        self._native.save(path, os.path.splitext(path)[1][1:].lower())

    def _read_files(self) -> set[str]:
        files: list[Mapping[str, Any]] = [*self._fields.documents, *self._fields.skipped]
        tables = {table.path for table in self._fields.tables}
        return self._inputs | tables | {file["path"] for file in files}


def is_same_file(path: str | os.PathLike[str], other: str) -> bool:
    return os.path.exists(other) and os.path.samefile(path, other)
