"""Converts the user's DataFrames to rows with `id`, `text`, `against` and, if the text is missing, a `reason`."""

from __future__ import annotations

import functools
import os
from dataclasses import dataclass

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F
from pyspark.sql.types import BinaryType, NullType, StringType

from .. import _inputs, _native
from .._command import helper_command

# In an executor, a text takes up to about 25 times its size in memory outside the Java heap.
MAX_TEXT_BYTES = 64 << 20
HARD_MAX_TEXT_BYTES = 256 << 20
# The base texts are limited because every task receives all of them.
MAX_BASE_TEXTS = 1000


@dataclass
class Size:
    documents: int
    bytes: int

    def __add__(self, other: Size) -> Size:
        return Size(self.documents + other.documents, self.bytes + other.bytes)


def refuse_connect(spark: SparkSession) -> None:
    """The steps need the number of cores and broadcast variables, which Spark Connect does not offer."""
    if type(spark).__module__.startswith("pyspark.sql.connect"):
        raise ValueError(
            "shingler does not work through Spark Connect; run it with spark-submit, or in a session that has a "
            "SparkContext, such as one with spark.api.mode=classic"
        )


def select(frame: DataFrame, id: str, text: str) -> DataFrame:
    refuse_connect(frame.sparkSession)
    for column in (id, text):
        if column not in frame.columns:
            raise ValueError(f"there is no column {column!r} among {frame.columns}; name yours with id= and text=")
    if not isinstance(frame.schema[text].dataType, StringType | BinaryType | NullType):
        raise TypeError(f"the column {text!r} holds {frame.schema[text].dataType.simpleString()}, not text")
    # Cast to bytes, ids sort in the same order as the command sorts names, whatever the collation of the column.
    name, content = (
        F.col("`" + column.replace("`", "``") + "`").cast("string").cast("binary") for column in (id, text)
    )
    return frame.select(name.alias("id"), content.alias("text"), F.lit(None).cast("string").alias("reason"))


def combine(frames: list[DataFrame], max_text_bytes: int) -> DataFrame:
    """The subjects and then any sources. An oversized text is dropped before it is ever shuffled."""
    if not 0 < max_text_bytes <= HARD_MAX_TEXT_BYTES:
        raise ValueError(f"max_text_bytes must be from 1 to {HARD_MAX_TEXT_BYTES}")
    with_roles = [frame.withColumn("against", F.lit(place > 0)) for place, frame in enumerate(frames)]
    too_large = F.lit(f"too large: max_text_bytes is {max_text_bytes}")
    problem = F.when(F.col("text").isNull(), "null").when(F.length("text") > max_text_bytes, too_large)
    rows = functools.reduce(DataFrame.unionByName, with_roles).withColumn("reason", F.coalesce("reason", problem))
    return rows.withColumn("text", F.when(F.col("reason").isNull(), F.col("text")))


def measure(rows: DataFrame) -> Size:
    """Counts the documents and their bytes. Raises ValueError if an id is null or repeated."""
    by_id = rows.groupBy("id").agg(F.count("*").alias("rows"), F.sum(F.length("text")).alias("bytes"))
    repeated = F.min(F.when(F.col("rows") > 1, F.col("id").cast("string")))
    [(documents, size, named, example)] = by_id.agg(F.count("*"), F.sum("bytes"), F.count("id"), repeated).collect()
    if named < documents:
        raise ValueError("a document's id is null")
    if example is not None:
        raise ValueError(f"the id {example!r} is repeated; each document and each source needs an id of its own")
    return Size(documents, size or 0)


def base_texts(base: DataFrame | _inputs.Inputs | None, text: str) -> list[tuple[str, str]]:
    if not isinstance(base, DataFrame):
        files = [file for given in _inputs.many(base, "base ") for file in files_of(given)]
        return [
            (file if isinstance(file, str) else file[0], _native.read_text(file, {"helper": helper_command()}))
            for file in files
        ]
    rows = base.select(text).dropna().limit(MAX_BASE_TEXTS + 1).collect()
    if len(rows) > MAX_BASE_TEXTS:
        raise ValueError(f"base has over {MAX_BASE_TEXTS} texts; sources belong in against")
    return [(f"base {place}", content) for place, (content,) in enumerate(rows)]


def files_of(given: _inputs.NativeInput) -> list[_inputs.NativeInput]:
    if not isinstance(given, str) or not os.path.isdir(given):
        return [given]
    return [
        os.path.join(folder, name) for folder, _, names in os.walk(given) for name in sorted(names) if name[0] != "."
    ]
