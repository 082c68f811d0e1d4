"""python benches/replay.py SHINGLER REPOSITORY...: how `check` would have treated a repository's last commits.

It prints the first findings of each commit that is blocked, for a reader to judge. Then it plants a copy in some of the
commits that passed, and counts those that are blocked.
"""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

COMMITS, PLANTED, FINDINGS_SHOWN = 250, 15, 3
SUFFIXES = {".go", ".java", ".js", ".md", ".py", ".rs", ".rst", ".ts"}
# These take long to check out, and are not compared.
MEDIA = ["gif", "jpg", "mp4", "png"]


def git(folder: Path, *arguments: str) -> str:
    return subprocess.run(["git", "-C", folder, *arguments], capture_output=True, text=True, check=True).stdout


def findings(shingler: str, folder: Path, *arguments: str) -> list[dict[str, Any]]:
    done = subprocess.run([shingler, "check", "--format=json", *arguments], cwd=folder, capture_output=True, check=False)
    found: list[dict[str, Any]] = [] if b"nothing readable" in done.stderr else json.loads(done.stdout)["findings"]
    return found


def describe(finding: dict[str, Any]) -> str:
    places = " ".join(f"{place['path']}:{place['line']}-{place['end_line']}" for place in finding["locations"][:3])
    return f"{finding['tokens']} tokens at {places}"


def plant(shingler: str, folder: Path, commit: str, chance: random.Random) -> None:
    """Appends some paragraphs of one file to a file of its kind, preferably one that the commit changed."""
    files = [folder / name for name in git(folder, "ls-files").splitlines() if not name.startswith(".")]
    files = [file for file in files if file.suffix in SUFFIXES and not file.name.lower().startswith(("change", "licen"))]
    changed = {folder / name for name in git(folder, "diff", "--name-only", f"{commit}^").splitlines()}
    while True:
        target = chance.choice([file for file in files if file in changed] or files)
        source = chance.choice([file for file in files if file.suffix == target.suffix])
        paragraphs = source.read_text().split("\n\n")
        start = chance.randrange(len(paragraphs))
        block = "\n\n".join(paragraphs[start : start + chance.randrange(1, 8)])
        # The block must be long enough for a finding, which it is if a file of nothing else repeats its source.
        with tempfile.TemporaryDirectory() as scratch:
            (Path(scratch) / f"a{source.suffix}").write_text(source.read_text())
            (Path(scratch) / f"b{source.suffix}").write_text(block)
            found = findings(shingler, Path(scratch))
        if any(place["path"].startswith("b") for finding in found for place in finding["locations"]):
            target.write_text(f"{target.read_text()}\n{block}\n")
            return
        if chance.random() < 0.02:
            changed = set()


def replay(shingler: str, repository: str, scratch: Path) -> None:
    folder, baseline = scratch / "work", scratch / "baseline.json"
    git(scratch, "clone", "--quiet", "--shared", "--no-checkout", repository, str(folder))
    git(folder, "sparse-checkout", "set", "--no-cone", "*", *(f"!*.{suffix}" for suffix in MEDIA))
    commits = git(folder, "rev-list", "--first-parent", "--reverse", f"--max-count={COMMITS}", "HEAD").split()
    chance, blocked, passed = random.Random(1), {"since": 0, "baseline": 0}, []
    gates = {"since": ["--since=HEAD^"], "baseline": [f"--baseline={baseline}"]}

    def go_to(commit: str) -> None:
        git(folder, "checkout", "--quiet", "--force", f"{commit}^")
        findings(shingler, folder, f"--baseline={baseline}", "--update-baseline")
        git(folder, "checkout", "--quiet", commit)

    for commit in commits:
        go_to(commit)
        results = {name: findings(shingler, folder, *arguments) for name, arguments in gates.items()}
        for name, found in results.items():
            blocked[name] += bool(found)
            for finding in found[:FINDINGS_SHOWN]:
                print(f"{commit[:9]} {name} ({len(found)}): {describe(finding)}")
        if not any(results.values()):
            passed.append(commit)

    caught = dict.fromkeys(gates, 0)
    for commit in chance.sample(passed, PLANTED):
        go_to(commit)
        plant(shingler, folder, commit, chance)
        for name, arguments in gates.items():
            if findings(shingler, folder, *arguments):
                caught[name] += 1
            else:
                print(f"{commit[:9]} {name}: MISSED\n{git(folder, 'diff')}")
    print(f"{repository}: {len(commits)} commits, blocked {blocked}; {PLANTED} planted copies, blocked {caught}")


if __name__ == "__main__":
    for path in sys.argv[2:]:
        with tempfile.TemporaryDirectory() as temporary:
            replay(str(Path(sys.argv[1]).resolve()), str(Path(path).resolve()), Path(temporary))
