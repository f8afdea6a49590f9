"""What a user may say of one element, in an override or in its `EC2_Input` property set."""

from typing import Annotated, Literal

import msgspec

from ifc_ec2.model.tendons import TendonInput

Category = Literal["A", "B", "C", "D", "E", "F", "G", "H"]
Exposure = Literal["X0", "XC1", "XC2", "XC3", "XC4", "XD1", "XD2", "XD3", "XS1", "XS2", "XS3"]
FireMinutes = Literal[0, 30, 60, 90, 120, 180, 240]
Pressure = Annotated[float, msgspec.Meta(ge=0, le=1000)]
Force = Annotated[float, msgspec.Meta(ge=0, le=1e6)]
Size = Annotated[float, msgspec.Meta(gt=0, le=5000)]


class ElementInput(TendonInput, frozen=True, kw_only=True):
    """`None` leaves a value to the model and the settings."""

    structural: bool | None = None
    material: Literal["concrete", "steel", "timber", "masonry", "other"] | None = None
    grade: str | None = None
    cover_mm: Size | None = None
    exposure: Exposure | None = None
    fire_minutes: FireMinutes | None = None

    finishes_kPa: Pressure | None = None
    imposed_kPa: Pressure | None = None
    partitions_kPa: Pressure | None = None
    category: Category | None = None
    self_weight_kPa: Pressure | None = None
    gk_kN_per_m: Force | None = None  # along a beam or wall
    qk_kN_per_m: Force | None = None
    Gk_kN: Force | None = None  # on a column, footing or pile
    Qk_kN: Force | None = None
    span: Literal["two-way", "short", "long"] | None = None  # one way, across or along the slab's own outline
    on_ground: bool | None = None

    void_mm: Annotated[float, msgspec.Meta(ge=0, le=5000)] | None = None  # 0: solid, whatever it is called
    void_factor: Annotated[float, msgspec.Meta(gt=0, le=1)] | None = None

    bars: str | None = None  # main bars; the bottom ones in a beam or slab
    top_bars: str | None = None
    horizontal_bars: str | None = None
    links: str | None = None
