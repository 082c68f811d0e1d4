"""The result of a search for duplicates."""

from __future__ import annotations

from collections.abc import Iterable

from . import _native
from ._result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    import pandas

    from .fields import Entry, Skipped

COLUMNS = ["name", "keep", "relation", "of", "coverage", "in_source"]


class Duplicates(Result):
    """What `dedup` found. `documents` has an entry for each document in the order of the input, and then each source."""

    documents: list[Entry]
    skipped: list[Skipped]

    def __init__(self, native: _native.Duplicates, paths: Iterable[str], index: Any) -> None:
        self._native = native
        self._paths = set(paths)
        self._index = index

    def __repr__(self) -> str:
        keeps = [entry.keep for entry in self._subjects()]
        return f"<Duplicates: {len(keeps)} documents, {keeps.count(False)} to drop>"

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each document, with the index of the Series that was given. So `frame[result["keep"]]` works."""
        import pandas

        rows = [[getattr(entry, column) for column in COLUMNS] for entry in self._subjects()]
        if self._index is not None and len(self._index) != len(rows):
            raise ValueError(
                "the results do not line up with the index of the Series, because some of its files are archives or "
                "were passed over; read the result's `documents` instead"
            )
        return pandas.DataFrame(rows, columns=COLUMNS, index=self._index).astype({"coverage": float})

    def _subjects(self) -> list[Entry]:
        return [entry for entry in self.documents if not entry.against]

    def _read_files(self) -> set[str]:
        return self._paths | {table.path for table in self._fields.tables} | {entry.name for entry in self.documents}
