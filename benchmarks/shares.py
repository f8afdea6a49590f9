"""What foundations add to a check of the hotel, and stability to one of the tower, in CPU time on one core.

Run `python -m benchmarks.shares` from the project's root.
"""

import tempfile
from contextlib import ExitStack
from importlib import import_module
from pathlib import Path
from time import process_time
from unittest.mock import patch

import ifc_ec2
from ifc_ec2.ifc.samples import sample_files

PARTS = {
    ("hotel", "foundations"): ["checking.foundations.check", "checking.basement.check"],
    ("tower", "stability"): [
        "analysis.lateral.analyse_lateral",
        "checking.transfer.check",
        "checking.run.check_lintels",
        "checking.stability.check",
        "checking.robustness.check",
    ],
}


def timed(function, spent):
    def wrapper(*arguments):
        start = process_time()
        result = function(*arguments)
        spent.append(process_time() - start)
        return result

    return wrapper


def share(sample, functions):
    """The seconds spent in `functions`, and in the rest of a check without its imports and output files."""
    spent = []
    with tempfile.TemporaryDirectory() as folder, ExitStack() as patches:
        for name, text in sample_files(sample).items():
            Path(folder, name).write_text(text, encoding="utf-8")
        patches.enter_context(patch("ifc_ec2.parallel.workers", lambda: 1))
        for function in functions:
            home, _, name = f"ifc_ec2.{function}".rpartition(".")
            patches.enter_context(patch(f"{home}.{name}", timed(getattr(import_module(home), name), spent)))
        start = process_time()
        ifc_ec2.check(Path(folder, f"{sample}.ifc"))
    return sum(spent), process_time() - start - sum(spent)


if __name__ == "__main__":
    for (sample, part), functions in PARTS.items():
        own, rest = share(sample, functions)
        print(f"{sample}: {part} {own:.2f} s, the rest {rest:.2f} s; it adds {own / rest:.0%}")
