"""Reads Parquet, JSON Lines or a folder of documents as rows to scan."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from urllib.parse import unquote

import pyarrow
from pyspark import StorageLevel
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

from .. import _native
from .._command import installed_command
from .._errors import UnreadableError
from . import _documents

ENDINGS = {".parquet": "parquet", ".jsonl": "json", ".ndjson": "json", ".json": "json"}
COMPRESSIONS = (".gz", ".bz2", ".zst")


def read(spark: SparkSession, path: str, format: str | None, id: str, text: str) -> DataFrame:
    files = spark.read.format("binaryFile").option("recursiveFileLookup", "true")
    format = format or guess_format(files.load(path))
    if format == "documents":
        return extracted(files.load(path))
    # FAILFAST, because Spark would otherwise read a line that is not JSON as a row without a text.
    return _documents.select(spark.read.format(format).option("mode", "FAILFAST").load(path), id, text)


def guess_format(files: DataFrame) -> str:
    """The table format that the names of the first 20 files agree on, or else `documents`."""
    names = [name.lower() for (name,) in files.select("path").limit(20).collect()]
    plain = [name.rsplit(".", 1)[0] if name.endswith(COMPRESSIONS) else name for name in names]
    formats = {ENDINGS.get(name[name.rfind(".") :], "documents") for name in plain}
    return formats.pop() if len(formats) == 1 else "documents"


def extracted(files: DataFrame) -> DataFrame:
    is_small = F.col("length") <= _documents.HARD_MAX_TEXT_BYTES
    too_large = F.lit(f"too large: the limit is {_documents.HARD_MAX_TEXT_BYTES >> 20} MiB for one file")
    refused = files.where(~is_small).select(F.col("path").cast("binary"), F.lit(None).cast("binary"), too_large)
    texts = files.where(is_small).select("path", "content").mapInArrow(extract, "id binary, text binary, reason string")
    return texts.union(refused).persist(StorageLevel.DISK_ONLY)


def extract(batches: Iterable[pyarrow.RecordBatch]) -> Iterator[pyarrow.RecordBatch]:
    schema = pyarrow.schema({"id": pyarrow.binary(), "text": pyarrow.binary(), "reason": pyarrow.string()})
    for batch in batches:
        rows = [row_of(unquote(file["path"]).removeprefix("file:"), file["content"]) for file in batch.to_pylist()]
        yield pyarrow.RecordBatch.from_pylist(rows, schema)


def row_of(path: str, content: bytes) -> dict[str, str]:
    try:
        return {"id": path, "text": _native.read_text((path, content), {"helper": installed_command()})}
    except UnreadableError as error:
        return {"id": path, "reason": str(error).removeprefix(f"{path}: ")}
