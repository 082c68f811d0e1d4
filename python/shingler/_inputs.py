"""Converts paths, texts and files in memory to the form that the native module takes."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Iterator, Mapping

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

Path = str | os.PathLike[str]
Input = Path | tuple[str, str | bytes]
Inputs = Input | Iterable[Input] | Mapping[str, str | bytes]
Named = tuple[str, str] | tuple[str, bytes]
NativeInput = str | Named

# A string of fewer words is more likely a mistyped path than a text.
MIN_WORDS = 6


def one(value: Input, name: str) -> NativeInput:
    """Converts one input. A string that cannot be a path is a text, and is given `name`."""
    if isinstance(value, tuple) and len(value) == 2:
        return named(*value)
    if isinstance(value, str) and is_text(value):
        return named(name, value)
    if isinstance(value, str | os.PathLike):
        return os.fspath(value)
    raise TypeError(f"expected a path, a text or a name with a text, not {type(value).__name__}")


def many(values: Inputs | None, prefix: str) -> list[NativeInput]:
    """Converts any number of inputs. A text without a name is named by `prefix` and its index."""
    if values is None:
        return []
    if isinstance(values, str | bytes | os.PathLike):
        return [one(values, f"{prefix}0")]
    # A pandas Series is not a Mapping, but it has `items` too.
    if items := getattr(values, "items", None):
        return list(with_distinct_names(named(name, content) for name, content in items()))
    places = enumerate(values)
    return [one("" if is_missing(value) else value, f"{prefix}{place}") for place, value in places]  # type: ignore[arg-type]


def column(values: Any, text: str | None) -> Any:
    """The column `text` of a DataFrame. Anything else is returned as it is."""
    if not hasattr(values, "columns"):
        return values
    if text not in list(values.columns):
        raise TypeError(f"name the DataFrame's column of text with text=; its columns are {list(values.columns)}")
    chosen = values[text]
    # The columns of other libraries, such as Polars, have no index. Their values are texts, and never paths.
    return chosen if is_series(chosen) else dict(enumerate(chosen))


def is_series(values: object) -> bool:
    return hasattr(values, "items") and hasattr(values, "index")


def documents_and_sources(documents: Inputs, against: Inputs | None) -> list[list[NativeInput]]:
    """Converts both. If two Series have an index value in common, the sources' names start with "against"."""
    subjects, sources = many(documents, ""), many(against, "against ")
    if is_series(against) and not {given[0] for given in subjects}.isdisjoint(given[0] for given in sources):
        sources = [named(f"against {given[0]}", given[1]) for given in sources]
    return [subjects, sources]


def with_distinct_names(inputs: Iterable[Named]) -> Iterator[Named]:
    """Numbers the later uses of a name, as in "7 (2)", so that a repeated index loses no row."""
    uses: dict[str, int] = {}
    for given in inputs:
        name = given[0]
        while name in uses:
            uses[given[0]] += 1
            name = f"{given[0]} ({uses[given[0]]})"
        uses[name] = 1
        yield given if name == given[0] else named(name, given[1])


def is_missing(value: object) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value)) or type(value).__name__ == "NAType"


def named(name: object, content: object) -> Named:
    """A missing value becomes an empty text, which is listed as skipped."""
    if isinstance(content, bytes):
        return (str(name), content)
    if isinstance(content, str):
        # A lone surrogate cannot be encoded in UTF-8. Replacing it with one character keeps the offsets right.
        return (str(name), content if content.isascii() else content.encode(errors="replace").decode())
    if is_missing(content):
        return (str(name), "")
    raise TypeError(f"{name}: expected a text or the bytes of a file, not {type(content).__name__}")


def is_text(value: str) -> bool:
    words = value.split(maxsplit=MIN_WORDS)
    is_unspaced = len(value) > 30 and not value.isascii() and not any(mark in value for mark in "/\\.")
    could_be_text = len(words) >= MIN_WORDS or not words or "\n" in value or is_unspaced
    return could_be_text and not os.path.lexists(value)
