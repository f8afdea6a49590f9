"""The building under horizontal load, and what that asks of members beyond their own design."""

from __future__ import annotations

from ifc_ec2.analysis.lateral.blocks import Block, Storey
from ifc_ec2.checking.context import Context
from ifc_ec2.checking.stability.block import block_sheet, has_concrete
from ifc_ec2.checking.stability.inclined import check_inclined_columns
from ifc_ec2.checking.stability.roofs import check_roofs
from ifc_ec2.model.elements import Finding
from ifc_ec2.record import Sheet, governing
from ifc_ec2.settings.stability import DEFAULT_SPEED, DEFAULT_TERRAIN

_FINDINGS = {
    "drift": ("top deflection", "storey drift"),
    "second_order": ("second-order sway",),
    "overturning": ("overturning",),
}
_ADVICE = {
    "drift": "Add walls, or stiffen the frame.",
    "second_order": "The building is close to buckling sideways: add walls, or stiffen the frame.",
    "overturning": "Widen the foundations, add weight or anchor it.",
}


def check(context: Context) -> None:
    lateral = context.lateral
    if lateral.failure:
        _report_failure(context, lateral.failure)
    blocks = [block for block in lateral.blocks if any(map(has_concrete, block.storeys))]
    for number, block in enumerate(blocks, 1):
        title = "Stability" if len(blocks) == 1 else f"Stability of block {number}"
        context.building_sheets.append(sheet := block_sheet(block, title, context.settings))
        _report_failures(context, block, sheet)
        _report_slack(context, block)
    if blocks:
        _list_assumptions(context)
    check_inclined_columns(context)
    check_roofs(context)


def _report_failure(context: Context, failure: str) -> None:
    reason = f"the lateral analysis could not be made ({failure}), so no member is designed for wind"
    sheet = Sheet("stability", "Stability")
    sheet.not_checked("lateral analysis", "EN 1992-1-1 5.1", reason)
    context.building_sheets.append(sheet)
    context.findings.append(Finding("stability_not_checked", "warning", (), f"Stability is not checked: {reason}."))


def _report_failures(context: Context, block: Block, sheet: Sheet) -> None:
    guids = tuple(dict.fromkeys(e.guid for s in block.storeys for member in s.members[:1] for e in member.elements))
    for code, names in _FINDINGS.items():
        if worst := governing(check for check in sheet.checks if check.status == "fail" and check.name in names):
            where = f" ({worst.location})" if worst.location else ""
            message = f"{sheet.title}: {worst.name} is {worst.utilisation:.2f} times its limit{where}. {_ADVICE[code]}"
            context.findings.append(Finding(code, "error", guids, message))


def _report_slack(context: Context, block: Block) -> None:
    """One finding for each cause and set of directions."""
    alike: dict[tuple[str, tuple[str, ...]], list[Storey]] = {}
    for storey in block.storeys:
        if storey.slack and has_concrete(storey):
            alike.setdefault((storey.slack.cause, storey.slack.ways), []).append(storey)
    for (cause, ways), storeys in alike.items():
        guids = tuple(dict.fromkeys(e.guid for storey in storeys for m in storey.members for e in m.elements))
        first, more = storeys[0].members[0].elements[0].label, len(storeys) - 1
        what = first + (f" and {more} more level{'s' * (more > 1)}" if more else "")
        how = "in any direction" if len(ways) == 3 else " or ".join(ways)
        if cause == "nothing":
            message = (
                f"Nothing holds {what} {how}: it needs a wall that way, or columns. Walls resist in their plane only."
            )
            context.findings.append(Finding("no_lateral_system", "error", guids, message))
            continue
        why = (
            "steel or timber, whose bracing is not checked" if cause == "others" else "walls bending across their plane"
        )
        message = f"No concrete frame or wall holds {what} {how}. It is taken to be held by {why}."
        context.findings.append(Finding("stability_not_checked", "warning", guids, message))


def _list_assumptions(context: Context) -> None:
    wind, lateral = context.settings.wind, context.lateral
    if not wind.peak:
        missing = [
            text
            for value, text in (
                (wind.vb_map_m_per_s, f"{DEFAULT_SPEED:g} m/s"),
                (wind.terrain, f"terrain {DEFAULT_TERRAIN}"),
            )
            if value is None
        ]
        if missing:
            context.assumptions.append(f"Wind is taken as {' in '.join(missing)}; give the site's own under [wind].")
        if context.settings.annex == "UK":
            context.assumptions.append("Wind is by terrain category, not the UK annex charts; give those as wind.peak.")
    if any(wall.element.material == "masonry" for wall in lateral.walls):
        context.assumptions.append("Load-bearing masonry takes its share of the wind, and is not checked for it.")
