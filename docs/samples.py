"""Write the manual's code samples in one language to files, for the tests to run."""

import argparse
import re
import textwrap
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EXTENSIONS = {"c": "c", "cpp": "cpp", "julia": "jl", "matlab": "m", "python": "py"}
FENCED_BLOCK = re.compile(
    r"^[ \t]*(?P<fence>`{3,})(?P<language>[^\s`]*)[^\n`]*\n(?P<code>.*?)^[ \t]*(?P=fence)[ \t]*$",
    re.DOTALL | re.MULTILINE,
)


def samples(page: Path, language: str) -> list[str]:
    """Return the page's fenced blocks in that language, in order."""
    blocks = FENCED_BLOCK.finditer(page.read_text(encoding="utf-8"))
    return [textwrap.dedent(block["code"]) for block in blocks if block["language"] == language]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("language", choices=EXTENSIONS)
    parser.add_argument("folder", type=Path, help="receives PAGE_N.EXT, in place of earlier ones")
    arguments = parser.parse_args()

    extension = EXTENSIONS[arguments.language]
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]:
        # MATLAB cannot run a script that has a hyphen in its name.
        stem = page.stem.replace("-", "_")
        for earlier in arguments.folder.glob(f"{stem}_[0-9]*.{extension}"):
            earlier.unlink()
        for number, code in enumerate(samples(page, arguments.language), start=1):
            (arguments.folder / f"{stem}_{number}.{extension}").write_text(code, encoding="utf-8")


if __name__ == "__main__":
    main()
