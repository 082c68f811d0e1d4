"""What the results of a scan and of a search for duplicates have in common."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable, Iterable

from . import _native

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The JSON omits these fields when they are empty. Each maps to a function that makes its default value.
DEFAULTS: dict[str, Callable[[], object]] = {
    **dict.fromkeys(["tables", "exercises", "recurring", "comments", "matched", "renamed", "paths"], list),
    # This `evidence` is a location's. A passage always has its own.
    **dict.fromkeys(["rings", "supplied", "evidence"], list),
    **dict.fromkeys(["submission", "language", "handed_in", "handed_in_a", "handed_in_b"], lambda: None),
    **dict.fromkeys(["explanation", "page", "row", "column", "within", "representative"], lambda: None),
    **dict.fromkeys(["summary", "quote", "properties"], lambda: None),
    **dict.fromkeys(["author", "last_saved_by", "created", "modified", "application"], lambda: None),
    **dict.fromkeys(["id", "relation", "of", "coverage", "partly_read"], lambda: None),
    **dict.fromkeys(["shared_properties", "inside", "notices", "names", "cautions"], list),
    **dict.fromkeys(["reworded", "possible_summary", "b_is_source", "against", "in_source"], bool),
    "passages_left_out": int,
}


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


class Result:
    """A result that has each field of its JSON as an attribute, and shows itself in a notebook."""

    _native: _native.Report | _native.Duplicates

    @functools.cached_property
    def _fields(self) -> Record:
        import json

        fields: Record = json.loads(self.to_json(), object_pairs_hook=Record)
        return fields

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._fields, name)

    def __dir__(self) -> Iterable[str]:
        return [*super().__dir__(), *self._fields]

    def __str__(self) -> str:
        return self._native.formatted("txt")

    def _repr_html_(self) -> str:
        import html

        frame = 'title="Similarity report" sandbox="allow-scripts allow-modals allow-downloads"'
        return f'<iframe {frame} style="width: 100%; height: 640px; border: 0" srcdoc="{html.escape(self.to_html())}"></iframe>'

    def to_json(self) -> str:
        """The report as the command writes it with `--format json`."""
        return self._native.formatted("json")

    def to_html(self) -> str:
        """The report as one page."""
        return self._native.formatted("html")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the report atomically, in the format that the file's extension names: html, json, csv or txt."""
        if os.path.exists(path) and any(is_same_file(path, other) for other in self._read_files()):
            raise ValueError(f"{path}: this is one of the inputs; choose another name for the report")
        self._native.save(path, os.path.splitext(path)[1][1:].lower())

    def _read_files(self) -> set[str]:
        raise NotImplementedError


def is_same_file(path: str | os.PathLike[str], other: str) -> bool:
    return os.path.exists(other) and os.path.samefile(path, other)
