"""Each stage's share of the main jobs, sampled by perf: stages.py SPEED_BENCHMARK."""

import re
import subprocess
import sys
import tempfile
from collections import Counter

JOBS = ["picture-512-500", "gear-512-500", "reconstruction-512-500", "picture-4096-20"]
# The first pattern that a symbol matches decides its stage.
STAGES = {
    "matrix products": r"product|blocks",
    "reading and writing pixels": r"samples|fold_rows|fold_columns|expand",
    "nodes on edges": r"add_boundary|sum_boundaries|Tracer|integrate_boundary|Boundary|Cloud",
    "separable recurrences": r"separable",
    "spreading or interpolating": r"spread|strips|footprints|polar|interpolate|sort_by",
    "FFTs": r"rustfft",
    # The rings' kernels are inlined into the only closures there that can fail.
    "rings": r"rings|starts|recurrence|(spectra_to_sums|series_to_spectra)::\{closure.*Result",
    "moving rows and columns": r"gridded|memset|memmove",
    "other": r"",
}


def shares(benchmark: str, job: str) -> Counter[str]:
    with tempfile.NamedTemporaryFile() as data:
        record = ["perf", "record", "-q", "-e", "cpu-clock", "-o", data.name]
        run = [benchmark, "--bench", "--exact", job, "--profile-time", "12"]
        subprocess.run([*record, *run], check=True, capture_output=True)
        # The start and the end of the run draw the inputs.
        middle = ["--time", "30%-70%", "-i", data.name]
        report = ["perf", "report", "--stdio", "-q", "--sort", "symbol", *middle]
        lines = subprocess.run(report, check=True, capture_output=True, text=True).stdout
    found: Counter[str] = Counter()
    for share, symbol in re.findall(r"([\d.]+)%\s+\[.\] (.*)", lines):
        stage = next(name for name, pattern in STAGES.items() if re.search(pattern, symbol))
        found[stage] += round(100 * float(share))
    return found


def main() -> None:
    columns = [shares(sys.argv[1], job) for job in JOBS]
    print("| stage | " + " | ".join(JOBS) + " |\n| --- |" + " ---: |" * len(JOBS))
    for stage in STAGES:
        cells = (f"{column[stage] / column.total():.0%}" for column in columns)
        print(f"| {stage} | " + " | ".join(cells) + " |")


if __name__ == "__main__":
    main()
