"""The one way through: read, load, analyse, design, gather."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from functools import cache, partial
from importlib import import_module
from typing import Any

from ifc_ec2.checking.assemble import assemble
from ifc_ec2.checking.context import Context
from ifc_ec2.errors import InputError
from ifc_ec2.ifc.read import read_building
from ifc_ec2.ifc.read.selection import count_members
from ifc_ec2.loads.actions import apply_loads
from ifc_ec2.loads.borrowed import with_loads_of
from ifc_ec2.loads.flow import Actions, Takedown
from ifc_ec2.loads.solid_zones import with_needed_zones
from ifc_ec2.loads.structure import idealise
from ifc_ec2.loads.takedown import take_down
from ifc_ec2.loads.vector import G, Q
from ifc_ec2.model.elements import Building
from ifc_ec2.model.members import Floor
from ifc_ec2.model.structure import Structure
from ifc_ec2.parallel import in_parallel
from ifc_ec2.results import Results
from ifc_ec2.results.floors import FloorResult, LoadedArea, TributaryArea
from ifc_ec2.settings import Settings

Progress = Callable[[str], object]
Loaded = tuple[Building, Structure, Actions]

_SOLVERS, _CHECKERS = ("ifc_ec2.analysis.gravity", "ifc_ec2.analysis.lateral"), ("ifc_ec2.checking.run",)
_SMALL_MODEL = 100  # slabs, beams, columns and the like
_REWEIGHINGS = 2  # at most, where voided slabs need more solid zones than were weighed


def run(model: Any, settings: Settings, progress: Progress | None = None, others: Sequence[Any] = ()) -> Results:
    """`others` are open files whose rooms and partitions are loads on `model`."""
    progress = progress or _silent
    context = analyse(model, settings, progress, others)
    from ifc_ec2.checking.run import run_checkers

    run_checkers(context, progress)
    for _ in range(_REWEIGHINGS):
        needed = {result.floor: result.solid_zones for result in context.floors.values()}
        if not (heavier := with_needed_zones(context.actions, needed)):
            break
        context = _analysed((context.building, context.structure, heavier), settings, progress)
        run_checkers(context, progress)
    return assemble(context)


def analyse(model: Any, settings: Settings, progress: Progress | None = None, others: Sequence[Any] = ()) -> Context:
    """All but the design of members."""
    progress = progress or _silent
    progress("Reading the model and following its loads")
    # Imports fill a core that would be idle: beside each stage of a small model, or once a large one is meshed.
    read, is_large = cache(partial(read_building, model, settings)), count_members(model) > _SMALL_MODEL
    tasks = _importing(_SOLVERS + _CHECKERS if is_large else _SOLVERS)
    tasks.append(lambda: _loaded(read(), settings, others))
    return _analysed(in_parallel(tasks, shared=read().elements if is_large else ())[-1], settings, progress)


def _loaded(building: Building, settings: Settings, others: Sequence[Any]) -> Loaded:
    structure = idealise(building)
    if not structure.members:
        raise InputError("the model holds no structure: its slabs and walls are all finishes or partitions")
    for other in others:
        building = with_loads_of(building, read_building(other, settings, building.frame), structure)
    return building, structure, apply_loads(building, structure, settings)


def _analysed(loaded: Loaded, settings: Settings, progress: Progress) -> Context:
    from ifc_ec2.analysis.gravity import analyse_gravity
    from ifc_ec2.analysis.lateral import Lateral, analyse_lateral

    progress("Analysing floors, wind and sway")
    building, structure, actions = loaded

    def by_statics_and_in_sway() -> tuple[Takedown, Lateral]:
        takedown = take_down(structure, actions)
        return takedown, analyse_lateral(*loaded, takedown, settings)

    tasks = _importing(_CHECKERS)
    tasks += [partial(analyse_gravity, structure, actions, settings), by_statics_and_in_sway]
    shared = (*structure.members, *structure.bearings, *building.elements)
    *_, gravity, (takedown, lateral) = in_parallel(tasks, shared)
    context = Context(settings, *loaded, takedown, gravity, lateral)
    for floor in structure.of_kind(Floor):
        context.floors[floor] = FloorResult(
            floor,
            [TributaryArea(*tributary) for tributary in takedown.tributaries.get(floor, ())],
            [LoadedArea(a.source, a.area, float(a.load[G]), float(a.load[Q])) for a in actions.on_areas[floor]],
        )
    return context


def _importing(names: Sequence[str]) -> list[Callable[[], Any]]:
    """A task that imports them, unless that has been done."""
    return [] if names[-1] in sys.modules else [lambda: [import_module(name) for name in names]]


def _silent(_stage: str) -> None:
    pass
