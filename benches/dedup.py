"""python benches/dedup.py SHINGLER FOLDER...: the speed and memory of `dedup`, beside datasketch's MinHash LSH.

The prose in the folders' files is cut into documents, and copies are planted among them. It needs GNU `time`.
"""

import json
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

DOCUMENTS, DOCUMENT_WORDS = 100_000, 200
PLANTED_OF_EACH_KIND = 1000
# The share of words that each kind of copy has changed. An excerpt is half of its document.
EDIT_RATES = {"identical": 0.0, "2% edited": 0.02, "5% edited": 0.05, "10% edited": 0.1, "excerpt": 0.0}
ROW_COUNTS, ROW_WORDS = [100_000, 1_000_000], 20
# datasketch's settings: the shingles that suit these edits best, and its default number of permutations.
SHINGLE_WORDS, PERMUTATIONS, JACCARD = 3, 128, 0.5


def words_in(folders: Iterable[str]) -> list[str]:
    files = sorted(file for folder in folders for file in Path(folder).rglob("*") if file.is_file())
    return [word for file in files for word in file.read_text(errors="replace").split()]


def edited(words: list[str], rate: float, pool: list[str], chance: random.Random) -> list[str]:
    """Drops, replaces or adds a word after this share of the words."""

    def edit(word: str) -> list[str]:
        return chance.choice([[], [chance.choice(pool)], [word, chance.choice(pool)]])

    return [new for word in words for new in (edit(word) if chance.random() < rate else [word])]


def collection(pool: list[str]) -> tuple[list[str], list[tuple[str, int, int]]]:
    """The documents, and the kind, the original and the copy of each planted pair."""
    own = DOCUMENTS - PLANTED_OF_EACH_KIND * len(EDIT_RATES)
    if len(pool) < own * DOCUMENT_WORDS:
        sys.exit(f"the folders have {len(pool)} words, and {own * DOCUMENT_WORDS} are needed")
    documents = [pool[at * DOCUMENT_WORDS : (at + 1) * DOCUMENT_WORDS] for at in range(own)]
    chance, planted = random.Random(1), []
    kinds = [kind for kind in EDIT_RATES for _ in range(PLANTED_OF_EACH_KIND)]
    for kind, original in zip(kinds, chance.sample(range(own), len(kinds)), strict=True):
        words = documents[original][: DOCUMENT_WORDS // 2] if kind == "excerpt" else documents[original]
        planted.append((kind, original, len(documents)))
        documents.append(edited(words, EDIT_RATES[kind], pool, chance))
    return [" ".join(words) for words in documents], planted


def write_rows(file: Path, texts: Iterable[str]) -> None:
    file.write_text("".join(json.dumps({"text": text}) + "\n" for text in texts))


def with_shingler(shingler: str, file: Path) -> tuple[set[int], float, int]:
    """The dropped rows, the seconds, and the peak memory in megabytes."""
    command = ["time", "--format=%e %M", shingler, "dedup", str(file), "--by=row", "--format=csv", "--no-config"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    seconds, kilobytes = done.stderr.splitlines()[-1].split()
    dropped = {row for row, line in enumerate(done.stdout.splitlines()[1:]) if line.split(",")[1] == "false"}
    return dropped, float(seconds), int(kilobytes) // 1000


def with_datasketch(file: Path) -> tuple[set[int], float]:
    """Drops each row for which the index of the kept ones has a candidate. It does not verify them."""
    from datasketch import MinHash, MinHashLSH  # type: ignore[import-not-found, import-untyped, unused-ignore]

    def shingles(line: str) -> list[bytes]:
        words = json.loads(line)["text"].lower().split()
        return [" ".join(words[at : at + SHINGLE_WORDS]).encode() for at in range(len(words) - SHINGLE_WORDS + 1)]

    start, dropped = time.perf_counter(), set()
    index = MinHashLSH(threshold=JACCARD, num_perm=PERMUTATIONS)
    with file.open() as lines:
        for row, signature in enumerate(MinHash.generator(map(shingles, lines), num_perm=PERMUTATIONS)):
            if index.query(signature):
                dropped.add(row)
            else:
                index.insert(row, signature)
    return dropped, time.perf_counter() - start


def missed(planted: list[tuple[str, int, int]], dropped: set[int]) -> dict[str, int]:
    counts = Counter(kind for kind, original, copy in planted if dropped.isdisjoint([original, copy]))
    return {kind: counts[kind] for kind in EDIT_RATES}


def main(shingler: str, folders: list[str], file: Path) -> None:
    pool = words_in(folders)
    documents, planted = collection(pool)
    write_rows(file, documents)
    print(f"{len(documents)} documents, {file.stat().st_size // 10**6} MB")
    dropped, seconds, megabytes = with_shingler(shingler, file)
    print(f"shingler: {seconds} s, {megabytes} MB, {len(dropped)} dropped, missed {missed(planted, dropped)}")
    dropped, seconds = with_datasketch(file)
    print(f"datasketch: {seconds:.1f} s, {len(dropped)} dropped, missed {missed(planted, dropped)}")

    for count in ROW_COUNTS:
        # Every tenth row repeats the one before it.
        starts = ((row - (row + 1) // 10) * ROW_WORDS for row in range(count))
        write_rows(file, (" ".join(pool[start : start + ROW_WORDS]) for start in starts))
        dropped, seconds, megabytes = min((with_shingler(shingler, file) for _ in range(3)), key=lambda run: run[1])
        print(f"{count} rows of {ROW_WORDS} words: {seconds} s, {megabytes} MB, {len(dropped)} dropped")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], sys.argv[2:], Path(scratch, "rows.jsonl"))
