"""Deflection of a span that is shallower away from its greatest moment."""

from __future__ import annotations

from ifc_ec2.analysis.gravity.forces import BeamSpan
from ifc_ec2.checking.beams.zones import Envelopes, Zone
from ifc_ec2.model.members import Beam, Piece

UNKNOWN_DEFLECTION = "it is the shallow part of a span, which would deflect too far if it were so throughout"
_LEAST_MOMENT = 0.5  # of the greatest; the parts of a simple span with less cause 4 % of its deflection
_WEAKER = 0.85  # of the stiffest part's b h³


def as_whole_spans(beam: Beam, piece: Piece, zones: list[Zone], envelopes: Envelopes) -> list[Zone]:
    """The zones of `piece`, judged as if their spans had its section throughout. That errs on the safe side."""
    return [zone._replace(span=zone.span or _span_weakened(beam, piece, zone, envelopes)) for zone in zones]


def _span_weakened(beam: Beam, piece: Piece, zone: Zone, envelopes: Envelopes) -> BeamSpan | None:
    moments = envelopes.hogging if zone.hogging else envelopes.sagging
    for span in (span for span in zone.beside if (span.system == "cantilever") == zone.hogging):
        parts = [other for other in beam.pieces if other.start < span.end and other.end > span.start]
        if _stiffness(piece) < _WEAKER * max(map(_stiffness, parts), default=0.0):
            own = envelopes.peak(moments, (max(zone.reach[0], span.start), min(zone.reach[1], span.end)))
            if own > _LEAST_MOMENT * envelopes.peak(moments, (span.start, span.end)):
                return span
    return None


def _stiffness(piece: Piece) -> float:
    return piece.section.b * piece.section.h**3
