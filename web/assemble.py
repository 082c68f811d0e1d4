"""assemble.py MODULE PAGE: puts the engine, the page's scripts and the sample class into one HTML file."""

import base64
import gzip
import hashlib
import json
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "web/page"
IMPORT = re.compile(r'^import .* from "(.*)";\n', re.MULTILINE)


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def bundled(path: Path, included: set[Path]) -> str:
    """A script after those that it imports, all in one scope."""
    if path in included:
        return ""
    included.add(path)
    source = read(path)
    imports = [bundled((path.parent / name).resolve(), included) for name in IMPORT.findall(source)]
    return "".join(imports) + re.sub(r"^export ", "", IMPORT.sub("", source), flags=re.MULTILINE)


def in_base64(data: bytes) -> str:
    return base64.b64encode(data).decode()


def policy(style: str, script: str) -> str:
    """Allows the page's own style, script and worker, and no request. The worker inherits it."""

    def digest(source: str) -> str:
        return f"'sha256-{in_base64(hashlib.sha256(source.encode()).digest())}'"

    return (
        "default-src 'none'; connect-src 'none'; form-action 'none'; base-uri 'none'; img-src data:; worker-src blob:; "
        f"style-src {digest(style)}; script-src {digest(script)} 'wasm-unsafe-eval'"
    )


def main(module: Path, output: Path) -> None:
    sheets = [*sorted((ROOT / "src/report/html/style").glob("*.css")), PAGE / "page.css"]
    style = "".join(map(read, sheets))
    script = bundled(PAGE / "main.js", set())
    parts = {
        "policy": policy(style, script),
        "style": style,
        "script": script,
        "worker": read(PAGE / "worker.js"),
        "engine": in_base64(gzip.compress(module.read_bytes(), mtime=0)),
        "sample": json.dumps({file.name: in_base64(file.read_bytes()) for file in sorted((ROOT / "corpus").iterdir())}),
        "version": re.findall(r'^version = "(.*)"', read(ROOT / "Cargo.toml"), re.MULTILINE)[0],
    }
    page = re.sub(r"@@(\w+)@@", lambda name: parts[name[1]], read(PAGE / "page.html"))
    output.write_bytes(page.encode())
    print(f"{output}: {output.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
