"""The script of the GitLab recipe in docs/ci.md, in each kind of pipeline."""

import json
import re

import yaml
from conftest import ROOT, prose


def run_job(repository, **variables):
    """Runs the script after its first line, which installs shingler. Returns the status and the files in the report."""
    recipe = re.search(r"### GitLab\n.*?```yaml\n(.*?)```", (ROOT / "docs/ci.md").read_text(), re.DOTALL)[1]
    job = yaml.safe_load(recipe)["shingler"]
    done = repository.run("bash", "-e", "-c", "\n".join(job["script"][1:]), **variables)
    report = repository.path / job["artifacts"]["reports"]["codequality"]
    paths = sorted(issue["location"]["path"] for issue in json.loads(report.read_text()))
    report.unlink()
    return done.returncode, paths


def test_a_merge_request_is_not_blamed_for_what_others_merged(repository):
    repository.commit("a.txt", prose(1))
    fork = repository.git("rev-parse", "HEAD")
    repository.commit("b.txt", prose(1))
    target = repository.git("rev-parse", "HEAD")
    assert run_job(repository) == (0, ["a.txt", "b.txt"])

    repository.git("checkout", "-b", "topic", fork)
    repository.commit("c.txt", prose(2))
    repository.git("merge", "--no-edit", target)
    merged = {"CI_MERGE_REQUEST_DIFF_BASE_SHA": fork, "CI_MERGE_REQUEST_TARGET_BRANCH_SHA": target}
    assert run_job(repository, **merged) == (0, ["a.txt", "b.txt"])

    repository.commit("d.txt", prose(2))
    assert run_job(repository, **merged)[0] == 1
    assert run_job(repository, CI_MERGE_REQUEST_DIFF_BASE_SHA=target, CI_MERGE_REQUEST_TARGET_BRANCH_SHA="")[0] == 1
