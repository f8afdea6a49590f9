"""The whole command beside its baselines, as ratios of wall-clock times in one run.

    python -m benchmarks.speed [MODEL.ifc ...]   those exports, against opening, meshing and saving each
    python -m benchmarks.speed                   a tower, its scaling, a furnished model and --help

Run it from the project's root on a quiet Linux or macOS machine, with the `test` extra installed.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median_low

from benchmarks.floor import pynite
from benchmarks.towers import furnished, tower

REPEATS = 5
PARSE = "import sys, ifcopenshell; model = ifcopenshell.open(sys.argv[1])"
BARE = f"""{PARSE}
import os, ifcopenshell.geom as geom
classes = "IfcSlab", "IfcBeam", "IfcColumn", "IfcWall", "IfcFooting", "IfcPile"
shapes = geom.iterator(geom.settings(), model, os.cpu_count(), include=[e for c in classes for e in model.by_type(c)])
more = shapes.initialize()
while more:
    shapes.get().geometry.verts
    more = shapes.next()
model.write(sys.argv[2])
"""


def timed(*arguments, repeats=1):
    """The least seconds of a Python command, and the peak gigabytes of its largest process."""
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        assert process.returncode in (0, 1), arguments
        runs.append((time.perf_counter() - start, usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)))
    return min(runs)


def check(model, scratch, repeats=1):
    return timed("-m", "ifc_ec2", "check", model, "--out", scratch / "out", repeats=repeats)


def exports(models, scratch):
    for model in models:
        # In turn, so that both meet the same changes in the machine's speed.
        runs = [(timed("-c", BARE, model, scratch / "bare.ifc"), check(model, scratch)) for _ in range(REPEATS)]
        (bare, _), (ours, memory) = (median_low(each) for each in zip(*runs, strict=True))
        print(f"{Path(model).name}: {ours:.2f} s, {memory:.2f} GB; bare script {bare:.2f} s; ratio {ours / bare:.1f}")


def made_models(scratch):
    large, memory = check(tower().write(scratch / "tower.ifc"), scratch)
    theirs = pynite()
    print(f"40 storeys: {large:.1f} s, {memory:.2f} GB; PyNite on one floor {theirs:.1f} s; ratio {large / theirs:.2f}")
    low, _ = check(tower(4).write(scratch / "low.ifc"), scratch)
    print(f"10 times the storeys: {low:.1f} s to {large:.1f} s; ratio {large / low:.1f}")
    wide, _ = check(tower(4, (26, 17)).write(scratch / "wide.ifc"), scratch)
    print(f"10 times the floor area: {low:.1f} s to {wide:.1f} s; ratio {wide / low:.1f}")
    model = furnished(tower(2), scratch / "furnished.ifc")
    (parsing, _), (ours, memory) = timed("-c", PARSE, model), check(model, scratch)
    print(f"200 MB, furnished: {ours:.1f} s, {memory:.2f} GB; parsing it {parsing:.1f} s; ratio {ours / parsing:.2f}")
    print(f"--help: {timed('-m', 'ifc_ec2', '--help', repeats=3)[0]:.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        exports(sys.argv[1:], Path(folder)) if sys.argv[1:] else made_models(Path(folder))
