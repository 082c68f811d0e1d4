"""Reads Parquet, JSON Lines or a folder of documents as rows to scan."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from urllib.parse import unquote

import pyarrow
from pyspark import StorageLevel
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

from .. import _native
from .._command import helper_command
from .._errors import UnreadableError
from . import _documents, _listing

ENDINGS = {".parquet": "parquet", ".jsonl": "json", ".ndjson": "json", ".json": "json"}
COMPRESSIONS = (".gz", ".bz2", ".zst")
ROWS = "id binary, text binary, reason string"
TOO_LARGE = f"too large: the limit is {_documents.HARD_MAX_TEXT_BYTES >> 20} MiB for one file"
NAMES_TO_GUESS_FROM = 20
FILES_PER_TASK = 500


def read(spark: SparkSession, path: str, format: str | None, id: str, text: str) -> DataFrame:
    local = _listing.local_files(spark, path)
    if format is None and local is None:
        first = remote_files(spark, path).select("path").limit(NAMES_TO_GUESS_FROM).collect()
        format = guess_format([name for (name,) in first])
    format = format or guess_format(local or [])
    if format == "documents":
        rows = remote_documents(spark, path) if local is None else local_documents(spark, local)
        return rows.persist(StorageLevel.DISK_ONLY)
    # FAILFAST, because Spark would otherwise read a line that is not JSON as a row without a text.
    return _documents.select(spark.read.format(format).option("mode", "FAILFAST").load(path), id, text)


def guess_format(paths: list[str]) -> str:
    """The table format that the names of the first files agree on, or else `documents`."""
    # A table's folder has other files beside its parts, such as _SUCCESS.
    names = [os.path.basename(path).lower() for path in paths if not os.path.basename(path).startswith("_")]
    plain = [name.rsplit(".", 1)[0] if name.endswith(COMPRESSIONS) else name for name in names[:NAMES_TO_GUESS_FROM]]
    formats = {ENDINGS.get(name[name.rfind(".") :], "documents") for name in plain}
    return formats.pop() if len(formats) == 1 else "documents"


def local_documents(spark: SparkSession, paths: list[str]) -> DataFrame:
    """Every executor must see the files at these paths, as with any local path on Spark."""
    tasks = max(spark.sparkContext.defaultParallelism, len(paths) // FILES_PER_TASK)
    names = spark.createDataFrame([(os.fsencode(path),) for path in paths], "path binary")
    return names.repartition(tasks).mapInArrow(extract_local, ROWS)


def extract_local(batches: Iterable[pyarrow.RecordBatch]) -> Iterator[pyarrow.RecordBatch]:
    for path in (path for batch in batches for path in batch["path"].to_pylist()):
        name = path.decode(errors="backslashreplace")
        try:
            if os.path.getsize(path) > _documents.HARD_MAX_TEXT_BYTES:
                row = {"id": name, "reason": TOO_LARGE}
            elif not os.path.isfile(path):
                row = {"id": name, "reason": "not a file that can be read"}
            else:
                with open(path, "rb") as file:
                    row = row_of(name, file.read())
        except OSError as error:
            row = {"id": name, "reason": error.strerror or str(error)}
        yield batch_of([row])


def remote_files(spark: SparkSession, path: str) -> DataFrame:
    return spark.read.format("binaryFile").option("recursiveFileLookup", "true").load(path)


def remote_documents(spark: SparkSession, path: str) -> DataFrame:
    files = remote_files(spark, path).where(F.col("length") > 0)
    is_small = F.col("length") <= _documents.HARD_MAX_TEXT_BYTES
    refused = files.where(~is_small).select(F.col("path").cast("binary"), F.lit(None).cast("binary"), F.lit(TOO_LARGE))
    unread = [(name.encode(), None, reason) for name, reason in _listing.unread_remote_files(spark, path)]
    texts = files.where(is_small).select("path", "content").mapInArrow(extract_remote, ROWS)
    return texts.union(refused).union(spark.createDataFrame(unread, ROWS))


def extract_remote(batches: Iterable[pyarrow.RecordBatch]) -> Iterator[pyarrow.RecordBatch]:
    for batch in batches:
        yield batch_of([row_of(unquote(file["path"]), file["content"]) for file in batch.to_pylist()])


def batch_of(rows: list[dict[str, str]]) -> pyarrow.RecordBatch:
    schema = pyarrow.schema({"id": pyarrow.binary(), "text": pyarrow.binary(), "reason": pyarrow.string()})
    return pyarrow.RecordBatch.from_pylist(rows, schema)


def row_of(path: str, content: bytes) -> dict[str, str]:
    try:
        return {"id": path, "text": _native.read_text((path, content), {"helper": helper_command()})}
    except UnreadableError as error:
        return {"id": path, "reason": str(error).removeprefix(f"{path}: ")}
