"""A scan of prose, and a search for duplicates, on Spark, for collections beyond one machine.

The scan gives the pairs, passages, coverage and scores that the command gives with `--language text`. It does not say
which pairs stand out, and it does not rank programs.
"""

from __future__ import annotations

from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from pyspark.sql.types import IntegralType

from .. import _inputs
from . import _dedup, _documents, _pipeline
from ._result import Result

__all__ = ["Result", "dedup", "scan"]


def scan(
    documents: DataFrame,
    against: DataFrame | None = None,
    id: str = "id",
    text: str = "text",
    *,
    base: DataFrame | _inputs.Inputs | None = None,
    max_text_bytes: int = _documents.MAX_TEXT_BYTES,
    **settings: object,
) -> Result:
    """Compares documents with each other, and with any sources in `against`. Text from `base` does not count.

    Both DataFrames have the columns that `id` and `text` name, and no id occurs twice in the two together. `base` is
    a small DataFrame like them, or texts or files as `shingler.scan` takes them. The settings are `min_match`,
    `min_score`, `verbatim` and `ignore`. Null, empty and oversized texts go to the result's `skipped`.

    The work is done before this returns. Raises ValueError for a null or repeated id, or a wrong setting.
    """
    frames = [documents] if against is None else [documents, against]
    rows = [_documents.select(frame, id, text) for frame in frames]
    id_types = {frame.schema[id].dataType for frame in frames}
    result = _pipeline.run(_documents.combine(rows, max_text_bytes), _documents.base_texts(base, text), settings)
    return result.with_ids_as(id_types.pop()) if len(id_types) == 1 else result


def dedup(
    documents: DataFrame,
    against: DataFrame | None = None,
    id: str = "id",
    text: str = "text",
    *,
    threshold: float = 0.8,
    keep: str = "longest",
    max_text_bytes: int = _documents.MAX_TEXT_BYTES,
    **settings: object,
) -> DataFrame:
    """Says which documents to keep, as `shingler.dedup` does when it is given them in the order of their ids.

    The result has a row for each document, with the columns `name`, `keep`, `relation`, `of`, `coverage` and
    `in_source`. `name` and `of` are ids. A null or oversized text is kept, and has its reason in `skipped`. The
    settings are `min_match` and `language`.

    The work is done before this returns. Raises ValueError for a null or repeated id, or a wrong setting.
    """
    frames = [documents] if against is None else [documents, against]
    rows = _documents.combine([_documents.select(frame, id, text) for frame in frames], max_text_bytes)
    has_numbers = all(isinstance(frame.schema[id].dataType, IntegralType) for frame in frames)
    result = _dedup.run(rows, (threshold, keep), settings, has_numbers)
    return result.withColumns({name: F.col(name).cast("long") for name in ("name", "of")}) if has_numbers else result
