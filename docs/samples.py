"""Write the manual's code samples in one language to files, for the tests to run.

Where a sample is followed by a line that ends in "prints:" and then a `text` block, that block is
written beside it, with ".out" added to the name.
"""

import argparse
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EXTENSIONS = {"c": "c", "cpp": "cpp", "julia": "jl", "matlab": "m", "python": "py"}
FENCED_BLOCK = re.compile(
    r"^[ \t]*(?P<fence>`{3,})(?P<language>[^\s`]*)[^\n`]*\n(?P<code>.*?)^[ \t]*(?P=fence)[ \t]*$",
    re.DOTALL | re.MULTILINE,
)
LEAD_TO_OUTPUT = re.compile(r"\s*[^\n]*prints:\s*")


def samples(page: Path, language: str) -> Iterator[tuple[str, str | None]]:
    """Yield the page's blocks in that language, each with its output if the page shows it."""
    text = page.read_text(encoding="utf-8")
    for block in FENCED_BLOCK.finditer(text):
        if block["language"] != language:
            continue
        after = FENCED_BLOCK.search(text, block.end())
        output = None
        if after and after["language"] == "text":
            introduced = LEAD_TO_OUTPUT.fullmatch(text, block.end(), after.start())
            output = textwrap.dedent(after["code"]) if introduced else None
        yield textwrap.dedent(block["code"]), output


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
        for earlier in arguments.folder.glob(f"{stem}_[0-9]*.{extension}*"):
            earlier.unlink()
        for number, (code, output) in enumerate(samples(page, arguments.language), start=1):
            name = f"{stem}_{number}.{extension}"
            (arguments.folder / name).write_text(code, encoding="utf-8")
            if output is not None:
                (arguments.folder / f"{name}.out").write_text(output, encoding="utf-8")


if __name__ == "__main__":
    main()
