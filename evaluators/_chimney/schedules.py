"""What to build, as tables."""

from stackopt.evaluators._chimney.model import Chimney
from stackopt.evaluators._chimney.repair_model import Repair
from stackopt.evaluators._core.bars import Bars
from stackopt.evaluators._core.checks import Value
from stackopt.evaluators._core.structure import Schedule
from stackopt.evaluators._core.units import LENGTH, SIZE
from stackopt.evaluators._footing.schedule import footing_schedules


def _layers(outer: Bars | None, inner: Bars | None, central: Bars | None) -> list[str]:
    return [f"{central} (central)", ""] if central is not None else [str(outer), str(inner or "")]


def _work(repair: Repair) -> str:
    parts = ["grout"] * repair.grout
    if plies := max(repair.vertical_plies, repair.hoop_plies):
        counted = f"{repair.vertical_plies} counted vertically, {repair.hoop_plies} as hoops"
        parts.append(f"{plies} {'ply' if plies == 1 else 'plies'} of {repair.frcm} ({counted})")
    if repair.jacket:
        parts.append(f"jacket with verticals {repair.jacket.vertical} and hoops {repair.jacket.hoop}")
    return ", ".join(parts)


def repair_schedule(chimney: Chimney) -> Schedule:
    rows: list[list[str | Value]] = [
        [Value(r.bottom, LENGTH), Value(r.top, LENGTH), _work(r), Value(r.jacket.thickness, SIZE) if r.jacket else ""]
        for r in chimney.repairs
        if _work(r)
    ]
    if chimney.retrofit and chimney.retrofit.shorten_to:
        rows.append([Value(chimney.retrofit.shorten_to, LENGTH), Value(chimney.shell.height, LENGTH), "take down", ""])
    return Schedule("Repairs", ["From", "To", "Work", "Jacket"], rows)


def schedules(chimney: Chimney) -> list[Schedule]:
    bottoms = [0.0, *(zone.top for zone in chimney.reinforcement)]
    corbels = chimney.built_lining.corbels if chimney.built_lining else None
    tables = [
        Schedule(
            "Shell",
            ["Level", "Outer diameter", "Wall"],
            [
                [Value(s.z, LENGTH), Value(s.outer_diameter, LENGTH), Value(s.thickness, SIZE)]
                for s in chimney.shell.stations
            ],
        ),
        Schedule(
            "Shell bars",
            ["From", "To", "Vertical, outer", "Vertical, inner", "Hoop, outer", "Hoop, inner"],
            [
                [
                    Value(bottom, LENGTH),
                    Value(zone.top, LENGTH),
                    *_layers(zone.vertical_outer, zone.vertical_inner, zone.vertical_central),
                    *_layers(zone.hoop_outer, zone.hoop_inner, zone.hoop_central),
                ]
                for bottom, zone in zip(bottoms, chimney.reinforcement, strict=False)
            ],
        ),
        Schedule(
            "Extra bars at openings",
            ["Opening", "Each side", "Above and below", "Each corner"],
            [
                [
                    chimney.opening_name(n),
                    *(str(bars or "not given") for bars in (o.side_bars, o.head_bars, o.corner_bars)),
                ]
                for n, o in enumerate(chimney.openings)
            ],
        ),
        Schedule(
            "Corbel bars",
            ["Top bars", "Ties"],
            [[str(corbels.bars), str(corbels.ties)]] if corbels and corbels.bars else [],
        ),
        *footing_schedules(chimney.foundation),
        repair_schedule(chimney),
    ]
    return [table for table in tables if table.rows]
