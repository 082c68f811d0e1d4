"""Converts paths, texts and files in memory to the form that the native module takes."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping

Path = str | os.PathLike[str]
Input = Path | tuple[str, str | bytes]
Inputs = Input | Iterable[Input] | Mapping[str, str | bytes]
NativeInput = str | tuple[str, str] | tuple[str, bytes]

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
        return [named(name, content) for name, content in items()]
    return [one(value, f"{prefix}{place}") for place, value in enumerate(values)]  # type: ignore[arg-type]


def named(name: object, content: object) -> NativeInput:
    if isinstance(content, bytes):
        return (str(name), content)
    if isinstance(content, str):
        # A lone surrogate cannot be encoded in UTF-8. Replacing it with one character keeps the offsets right.
        return (str(name), content if content.isascii() else content.encode(errors="replace").decode())
    raise TypeError(f"{name}: expected a text or the bytes of a file, not {type(content).__name__}")


def is_text(value: str) -> bool:
    words = value.split(maxsplit=MIN_WORDS)
    is_unspaced = len(value) > 30 and not value.isascii() and not any(mark in value for mark in "/\\.")
    could_be_text = len(words) >= MIN_WORDS or not words or "\n" in value or is_unspaced
    return could_be_text and not os.path.lexists(value)
