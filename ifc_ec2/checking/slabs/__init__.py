"""Designs suspended slabs from the plate analysis of their floors."""

from __future__ import annotations

from ifc_ec2.checking.context import Context
from ifc_ec2.checking.slabs.floor import design_floor
from ifc_ec2.model.members import Floor

__all__ = ["check", "design_floor"]


def check(context: Context) -> None:
    for floor in context.members(Floor):
        if solution := context.gravity.solutions.get(floor):
            with context.guard(floor):
                context.outcomes += design_floor(context, solution)
