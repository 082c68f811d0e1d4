"""Finds copied text on Spark, and writes a folder for each DataFrame of the result.

Run it as: spark-submit [OPTIONS] "$(python -m shingler.spark.submit --path)" DOCUMENTS -o FOLDER
"""

import argparse
import sys

from pyspark.errors import AnalysisException, PySparkException
from pyspark.sql import SparkSession

from shingler import ShinglerError
from shingler.spark import _documents, _files, _pipeline

TABLES = ["pairs", "passages", "common", "common_locations", "identical", "skipped"]


def parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "shingler.spark", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    add = parser.add_argument
    add("documents", help="Parquet, JSON Lines or a folder of documents")
    add("-o", "--output", required=True, metavar="FOLDER", help="a new or empty folder")
    add("--format", choices=["parquet", "json"], default="parquet", help="the result's format (default: parquet)")
    add("--against", metavar="PATH", help="possible sources, compared with the documents but not with each other")
    add("--base", metavar="PATH", action="append", help="a file on the driver whose text does not count; repeatable")
    add("--input-format", choices=["parquet", "json", "documents"], help="(default: by the files' names)")
    add("--id", default="id", metavar="COLUMN", help="(default: id)")
    add("--text", default="text", metavar="COLUMN", help="(default: text)")
    add("--min-match", type=int, metavar="N", help="always report exact matches of N or more words (default: 16)")
    add("--min-score", type=float, metavar="F", help="leave out pairs that score less, from 0 to 1")
    add("--verbatim", action="store_true", help="report only word-for-word matches")
    add(
        "--ignore", type=lambda kinds: kinds.split(","), metavar="KINDS", help="do not count quotes, references or both"
    )
    add("--max-text-bytes", type=int, default=_documents.MAX_TEXT_BYTES, metavar="N", help="skip longer texts")
    add("--path", action="version", version=__file__, help="print where this script is, for spark-submit")
    return parser


def holds_files(spark: SparkSession, folder: str) -> bool:
    try:
        return bool(spark.read.format("binaryFile").option("recursiveFileLookup", "true").load(folder).inputFiles())
    except AnalysisException:
        return False


def run(spark: SparkSession, options: argparse.Namespace) -> None:
    _documents.refuse_connect(spark)
    if holds_files(spark, options.output):
        raise ValueError(f"{options.output} holds files already; choose another folder for the result")
    paths = [path for path in (options.documents, options.against) if path]
    frames = [_files.read(spark, path, options.input_format, options.id, options.text) for path in paths]
    settings = {name: getattr(options, name) for name in _pipeline.SETTINGS}
    base = _documents.base_texts(options.base, options.text)
    result = _pipeline.run(_documents.combine(frames, options.max_text_bytes), base, settings)
    for name in TABLES:
        getattr(result, name).write.format(options.format).save(f"{options.output}/{name}")
    print(f"shingler found {result.pairs.count()} pairs. Skipped: {result.skipped.count()}.")


def main() -> int:
    options = parser().parse_args()
    spark = SparkSession.builder.appName("shingler").getOrCreate()
    try:
        run(spark, options)
    except (ValueError, TypeError, OSError, ShinglerError, PySparkException) as error:
        print(f"shingler: {error}", file=sys.stderr)
        return 2
    finally:
        spark.stop()
    return 0


if __name__ == "__main__":
    sys.exit(main())
