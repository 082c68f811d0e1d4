"""Finds copied text.

>>> shared = "the ferry left at dawn with forty sheep, two bicycles and a piano that nobody on board could play"
>>> report = scan({"ann": f"I remember that {shared}.", "ben": f"{shared}, or so my uncle says."})
>>> report.text_at(report.pairs[0].passages[0].b) == shared
True

For more text than one machine can hold, see `shingler.spark`.
"""

from __future__ import annotations

import os
from collections.abc import Iterable

from . import _inputs, _native
from ._command import helper_command
from ._duplicates import Duplicates
from ._errors import ShinglerError, TooLargeError, UnreadableError
from ._inputs import Input, Inputs, Path
from ._report import Report
from ._result import Record

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .fields import Match

__all__ = [
    "Duplicates",
    "Report",
    "ShinglerError",
    "TooLargeError",
    "UnreadableError",
    "compare",
    "dedup",
    "find",
    "read_text",
    "scan",
]
__version__ = _native.VERSION


def scan(
    documents: Inputs,
    against: Inputs | None = None,
    base: Inputs | None = None,
    *,
    text: str | None = None,
    **settings: object,
) -> Report:
    """Compares documents with each other, and with any sources in `against`. Text from `base` does not count.

    Each of the three is a path, a text, a list of those, or a mapping from names to texts or to the bytes of files.
    A name's extension says what language a program is in. A plain string is treated as a text if it has at least six
    words or several lines, and no file has that name. Use a mapping to rule out any doubt. The documents in a pandas
    Series are named by its index. For a DataFrame, pass the name of the column of text as `text`. A missing value is
    listed as skipped.

    The settings are the command's options: `min_match`, `min_score`, `verbatim`, `ignore`, `include`, `exclude`,
    `encoding`, `language`, `ocr`, `by`, `name_columns`, `text_columns`, `against_only`, `threads`, and `teams` as lists
    of names.

    Raises OSError for a missing path, UnreadableError if nothing can be read, and ValueError for a wrong setting.
    """
    documents, against, base = (_inputs.column(values, text) for values in (documents, against, base))
    inputs = [*_inputs.documents_and_sources(documents, against), _inputs.many(base, "base ")]
    return _run(inputs, False, {"names_are_keys": _inputs.is_series(documents) or text is not None, **settings})


def dedup(
    documents: Inputs,
    against: Inputs | None = None,
    *,
    text: str | None = None,
    threshold: float = 0.8,
    keep: str = "longest",
    **settings: object,
) -> Duplicates:
    """Says which documents are identical to, near copies of or contained in one that is kept.

    It takes documents as `scan` does. A document is dropped if the share of it that is in one kept document is at
    least `threshold`. `keep` is "longest", "newest" or "first", and the sources in `against` are always kept.

    >>> dedup({"a": "Why was my parcel returned?", "b": "why was my parcel returned"}).documents[1].of
    'a'
    """
    for name in settings.keys() & {"min_score", "verbatim", "ignore", "teams", "against_only"}:
        raise TypeError(f"{name}: this setting is for scan, and does not apply to dedup")
    documents, against = (_inputs.column(values, text) for values in (documents, against))
    inputs = _inputs.documents_and_sources(documents, against)
    if not inputs[0]:
        raise ValueError("there are no documents to compare")
    native = _native.dedup(inputs, threshold, keep, {"helper": helper_command(), **settings})
    paths = [given for role in inputs for given in role if isinstance(given, str)]
    return Duplicates(native, paths, getattr(documents, "index", None) if _inputs.is_series(documents) else None)


def compare(a: Input, b: Input, base: Inputs | None = None, **settings: object) -> Report:
    """Compares two paths or texts, with the settings of `scan`. The report has one pair, or none if they share nothing."""
    return _run([[_inputs.one(a, "a")], [_inputs.one(b, "b")], _inputs.many(base, "base ")], True, settings)


def find(
    patterns: str | Iterable[str] | bytes | Iterable[bytes], text: str | bytes, *, normalize: bool = False
) -> list[Match]:
    """Every place where any of the patterns occurs, overlapping ones too.

    A match has its `pattern`, that pattern's `index`, its `line`, and a `start` and an `end` that slice the text.
    With `normalize`, case, punctuation and spacing make no difference.
    """
    sought = [patterns] if isinstance(patterns, str | bytes) else list(patterns)
    found = _native.find([_encoded(pattern) for pattern in sought], _encoded(text), isinstance(text, str), normalize)
    matches = [
        Record(pattern=sought[index], index=index, start=start, end=end, line=line) for index, start, end, line in found
    ]
    return matches  # type: ignore[return-value]


def read_text(path: Path, *, encoding: str | None = None, ocr: bool | str = False) -> str:
    """The text that shingler extracts from a file. A report's locations are character offsets into this text.

    The path may lead into a zip. Raises UnreadableError if the file gives no text.
    """
    return _native.read_text(os.fspath(path), {"helper": helper_command(), "encoding": encoding, "ocr": ocr})


def _run(inputs: list[list[_inputs.NativeInput]], as_pair: bool, settings: dict[str, object]) -> Report:
    if not inputs[0]:
        raise ValueError("there are no documents to scan")
    paths = [given for role in inputs for given in role if isinstance(given, str)]
    return Report(_native.scan(inputs, as_pair, {"helper": helper_command(), **settings}), paths)


def _encoded(text: object) -> bytes:
    if isinstance(text, str):
        return text.encode(errors="replace")
    if isinstance(text, bytes):
        return text
    raise TypeError(f"expected str or bytes, not {type(text).__name__}")
