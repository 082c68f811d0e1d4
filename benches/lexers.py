"""Holds shingler's lexers to Pygments', on real programs.

    python benches/lexers.py SHINGLER FOLDER...

Each program is compared with a copy in which Pygments has blanked every comment and replaced the letters and marks
inside every string. If the two lexers agree on where those are, shingler finds the same tokens in both.
"""

import json
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from pygments.lexers import get_lexer_by_name
from pygments.token import Comment, String, _TokenType, is_token_subtype

# The name that Pygments has for the language of each extension.
LEXERS = {
    "c": "c", "cpp": "cpp", "cs": "csharp", "css": "css", "dart": "dart", "f": "fortranfixed", "f90": "fortran",
    "go": "go", "hs": "haskell", "java": "java", "jl": "julia", "js": "javascript", "jsx": "jsx", "kt": "kotlin",
    "lua": "lua", "m": "matlab", "ml": "ocaml", "pas": "delphi", "php": "php", "pl": "perl", "pm": "perl",
    "py": "python", "r": "r", "rb": "ruby", "rkt": "racket", "rs": "rust", "s": "gas", "scala": "scala",
    "scm": "scheme", "sh": "bash", "sql": "sql", "sv": "systemverilog", "swift": "swift", "ts": "typescript",
    "v": "verilog", "vb": "vb.net", "vhdl": "vhdl",
}  # fmt: skip
# The numbers of tokens may differ by this share. Pygments errs too, and takes a few other things for strings.
TOLERANCE = 0.03
LEAST_AGREEMENT = 0.9
SMALLEST_BYTES = 500
MOST_FILES = 60
# Marks that can open a string or a comment in some language.
RISKY = str.maketrans(dict.fromkeys("'\"`#%*;", "x"))


def is_remark(kind: _TokenType) -> bool:
    is_directive = is_token_subtype(kind, Comment.Preproc) or is_token_subtype(kind, Comment.PreprocFile)
    return is_token_subtype(kind, Comment) and not is_directive


def is_string(kind: _TokenType) -> bool:
    return is_token_subtype(kind, String) and not is_token_subtype(kind, String.Doc)


def defused(source: str, language: str) -> str:
    """The program with nothing in a comment or inside a string that a lexer could mistake."""
    pieces = []
    for kind, text in get_lexer_by_name(language, stripnl=False).get_tokens(source):
        if is_remark(kind):
            text = " " + "\n" * text.count("\n")
        elif is_string(kind) and len(text) > 6 and "\\" not in text:
            text = text[:3] + text[3:-3].translate(RISKY) + text[-3:]
        pieces.append(text)
    return "".join(pieces)


def tokens(shingler: str, folder: Path) -> dict[str, int]:
    command = [shingler, "scan", ".", "--min-match", "30", "--verbatim", "--by", "file", "--format", "json"]
    report = json.loads(subprocess.run(command, cwd=folder, capture_output=True, check=True).stdout)
    return {document["path"]: document["tokens"] for document in report["documents"]}


def programs(folders: list[str]) -> dict[str, list[Path]]:
    found: dict[str, list[Path]] = defaultdict(list)
    for path in sorted(path for folder in folders for path in Path(folder).rglob("*")):
        extension = path.suffix[1:].lower()
        if extension in LEXERS and path.is_file() and path.stat().st_size >= SMALLEST_BYTES:
            found[extension].append(path)
    return {extension: paths[:: len(paths) // MOST_FILES + 1] for extension, paths in found.items()}


def main() -> None:
    shingler = str(Path(sys.argv[1]).resolve())
    with tempfile.TemporaryDirectory() as written, tempfile.TemporaryDirectory() as plain:
        origins = {}
        for extension, paths in programs(sys.argv[2:]).items():
            for number, path in enumerate(paths):
                name, source = f"{number}.{extension}", path.read_text(errors="replace")
                Path(written, name).write_text(source)
                Path(plain, name).write_text(defused(source, LEXERS[extension]))
                origins[name] = path
        ours, theirs = tokens(shingler, Path(written)), tokens(shingler, Path(plain))

    names = sorted(ours.keys() | theirs.keys())
    differing = [name for name in names if abs(ours.get(name, 0) - theirs.get(name, 0)) > TOLERANCE * theirs.get(name, 0)]
    for name in differing:
        print(f"{origins[name]}: {ours.get(name, 0)} tokens, and {theirs.get(name, 0)} by Pygments")
    print(f"The lexers agree on {len(names) - len(differing)} of {len(names)} programs.")
    sys.exit(len(differing) > (1 - LEAST_AGREEMENT) * len(names))


if __name__ == "__main__":
    main()
