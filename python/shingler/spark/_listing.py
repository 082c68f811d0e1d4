"""Lists the files under a path, including those that Spark's own readers pass over in silence."""

from __future__ import annotations

import glob
import os
from collections.abc import Iterator
from typing import Any
from urllib.parse import unquote, urlsplit

from pyspark.sql import SparkSession


def local_files(spark: SparkSession, path: str) -> list[str] | None:
    """The files under a folder or pattern on the local file system, or None if the path is on another.

    Hadoop is not asked for these, since it takes a colon in a file's name for the end of a URL's scheme.
    """
    address = urlsplit(path)
    if address.scheme == "file":
        path = unquote(address.path)
    elif "://" in path or not str(hadoop_settings(spark).get("fs.defaultFS")).startswith("file:"):
        return None
    roots = [path] if os.path.exists(path) else glob.glob(path)
    if not roots:
        raise FileNotFoundError(f"{path}: No such file or directory")
    return sorted({file for root in roots for file in walk(os.path.abspath(root))})


def walk(root: str) -> Iterator[str]:
    """Passes over hidden files and folders, as the command does. A folder that cannot be listed counts as a file."""
    if not os.path.isdir(root):
        yield root
        return
    unreadable: list[OSError] = []
    seen = {os.path.realpath(root)}
    for folder, folders, names in os.walk(root, onerror=unreadable.append, followlinks=True):
        by_real_path = {os.path.realpath(os.path.join(folder, name)): name for name in folders if name[0] != "."}
        folders[:] = [name for real, name in by_real_path.items() if real not in seen]
        seen.update(by_real_path)
        yield from (os.path.join(folder, name) for name in names if name[0] != ".")
    yield from (error.filename for error in unreadable)


def unread_remote_files(spark: SparkSession, path: str) -> Iterator[tuple[str, str]]:
    """Each file on a Hadoop file system that Spark will not read, with the reason."""
    jvm: Any = spark.sparkContext._jvm
    pattern = jvm.org.apache.hadoop.fs.Path(path)
    system = pattern.getFileSystem(hadoop_settings(spark))
    for root in system.globStatus(pattern) or []:
        files, root_name = system.listFiles(root.getPath(), True), root.getPath().toString()
        while files.hasNext():
            file = files.next()
            name = file.getPath().toString()
            steps = name.removeprefix(root_name).split("/")
            if any(step.startswith(".") for step in steps):
                continue
            if any(step.startswith("_") and "=" not in step for step in steps):
                yield name, "Spark does not read a name that starts with _; rename it"
            elif file.getLen() == 0:
                yield name, "empty"


def hadoop_settings(spark: SparkSession) -> Any:
    return spark.sparkContext._jsc.hadoopConfiguration()
