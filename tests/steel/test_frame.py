"""The space frame against PyNite and closed forms."""

import numpy as np
import pytest
from Pynite import FEModel3D
from support import example

from stackopt.evaluators._flare.analysis import Analysis, Layout
from stackopt.evaluators._mechanics.frame import CENTRAL, POINTS, TRIANGULAR, UNIFORM, Frame

E, G = 210e9, 81e9
TO_PYNITE = np.array([[1.0, 0.0, 0.0], [0.0, 0.0, 1.0], [0.0, -1.0, 0.0]])  # its Y is up, and so are its webs


def pynite_model(frame, sections, nodal, spans):
    model = FEModel3D()
    model.add_material("steel", E, G, 0.3, 0.0)
    for n, point in enumerate(frame.nodes):
        model.add_node(f"N{n}", *(TO_PYNITE @ point))
        model.def_support(f"N{n}", *map(bool, frame.held[n, [0, 2, 1, 3, 5, 4]]))
        for way, load in zip(
            ("FX", "FY", "FZ", "MX", "MY", "MZ"), (nodal[n].reshape(2, 3) @ TO_PYNITE.T).flat, strict=True
        ):
            model.add_node_load(f"N{n}", way, load)
    for b, ((start, end), (area, torsion, major, minor)) in enumerate(zip(frame.bars, sections, strict=True)):
        name, length = f"B{b}", frame.lengths[b]
        model.add_section(name, area, minor, major, torsion)
        model.add_member(name, f"N{start}", f"N{end}", "steel", name)
        for way, (uniform, triangle, point) in zip(("FX", "FY", "FZ"), TO_PYNITE @ spans[:, b].T, strict=True):
            if uniform:
                model.add_member_dist_load(name, way, uniform / length, uniform / length)
            if triangle:
                model.add_member_dist_load(name, way, 0.0, 2.0 * triangle / length, 0.0, length / 2.0)
                model.add_member_dist_load(
                    name, way, 2.0 * triangle / length, 0.0, length / 2.0, model.members[name].L()
                )
            if point:
                model.add_member_pt_load(name, way, point, length / 2.0)
    model.analyze_linear(check_stability=False)
    return model


def test_the_loaded_tower_matches_pynite():
    """Every load case at once: all three shapes of span load, on tubes and channels. Both solvers are exact."""
    flare = example("zaragoza-flare")._design
    solved = Analysis(Layout(flare), flare.given_sections)
    frame, bars = solved.lattice.frame, solved.bars
    inertia = np.pi * (0.508**4 - 0.4954**4) / 64
    riser = [(np.pi * 0.0063 * 0.5017, 2 * inertia, inertia, inertia)] * (len(frame.bars) - solved.lattice.count)
    sections = [*zip(bars.area, bars.torsion, bars.inertia_y, bars.inertia_z, strict=True), *riser]
    model = pynite_model(frame, sections, *(part.sum(axis=0) for part in solved.cases))
    moved, reactions, ends, moments, sag = (part.sum(axis=0) for part in solved.response)

    nodes = [model.nodes[f"N{n}"] for n in range(len(frame.nodes))]
    theirs = np.array([[getattr(node, way)["Combo 1"] for way in ("DX", "DY", "DZ")] for node in nodes])
    assert moved[:, :3] == pytest.approx(theirs @ TO_PYNITE, rel=1e-6, abs=1e-10)
    theirs = np.array([[getattr(node, f"RxnF{way}")["Combo 1"] for way in "XYZ"] for node in nodes])
    assert reactions[:, :3] == pytest.approx(theirs @ TO_PYNITE, rel=1e-6, abs=1e-4)
    for b in range(solved.lattice.count):
        member = model.members[f"B{b}"]
        along = POINTS * member.L()
        assert ends[:, 0, b] == pytest.approx([-member.axial(x) for x in along[[0, -1]]], rel=1e-5, abs=1e-3)
        assert abs(ends[0, 3, b]) == pytest.approx(abs(member.torque(0.0)), rel=1e-5, abs=1e-3)
        for ours, way in ((1, "Fz"), (2, "Fy")):
            assert abs(ends[0, ours, b]) == pytest.approx(abs(member.shear(way, 0.0)), rel=1e-5, abs=1e-3)
        for ours, way in ((0, "Mz"), (1, "My")):
            expected = np.abs([member.moment(way, x) for x in along])
            assert np.abs(moments[ours, :, b]) == pytest.approx(expected, rel=1e-5, abs=1e-3)
        line = np.array([member.deflection("dy", x) for x in along])
        assert sag[:, b] == pytest.approx(line - np.interp(POINTS, [0, 1], line[[0, -1]]), rel=1e-5, abs=1e-9)


def beam(held):
    supports = np.zeros((2, 6), dtype=bool)
    supports[:, held] = True
    frame = Frame(np.array([[0.0, 0.0, 0.0], [4.0, 0.0, 0.0]]), np.array([[0, 1]]), supports)
    return frame.with_sections(np.array([[1e9, 1e5, 2e6, 1e6]]))


@pytest.mark.parametrize(
    ("shape", "moment", "sag"), [(UNIFORM, 1 / 8, 5 / 384), (TRIANGULAR, 1 / 6, 1 / 60), (CENTRAL, 1 / 4, 1 / 48)]
)
def test_a_simple_span_has_the_textbook_moment_and_deflection(shape, moment, sag):
    spans = np.zeros((1, 3, 1, 3))
    spans[0, shape, 0, 2] = 1e3
    response = beam([0, 1, 2, 3]).respond(np.zeros((1, 2, 6)), spans)
    assert response.moments[0, 0, 4, 0] == pytest.approx(moment * 1e3 * 4)
    assert response.sag[0, 4, 0] == pytest.approx(sag * 1e3 * 4**3 / 2e6)


def test_a_mechanism_has_no_answer():
    assert np.isnan(beam([0, 1, 2]).displacements(np.ones((1, 2, 6)))[..., 3:]).all()
