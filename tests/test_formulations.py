"""The papers' MILPs give the default's design, in hxpipe and from an exported file."""

import highspy
import polars as pl
import pytest

import hxpipe
from tests.helpers import command, design, write_toml
from tests.published import changed, service
from tests.spaces import small
from tests.test_plant import SERVICES, budget

KERN = changed(SERVICES[0], {"tube_side": "either", "search": {"baffles": [9, 10, 12, 14]}})
PIPES = small("double_pipe", search={"inner_nps": [0.5, 1], "hairpins": [1, 2, 4]})
BUNDLE = {"tube_od": [0.016], "shell_diameter": [0.591, 0.787], "layout": [30], "baffles": [4, 9]}


@pytest.mark.parametrize(
    ("keys", "formulation"),
    [
        *((KERN, name) for name in ("goncalves-1", "2", "3", "4", "5")),
        (KERN, "tube_od, baffles; each tube_length; *"),
        (KERN | {"case": [{"name": "dirty", "cold": {"fouling": 0.0004}}]}, "3"),
        (small("standard", search={"layout": [30], "tube_length": [4.8768], "units": [2]}), "2"),
        (small("condenser", search=BUNDLE), "4"),
        *((PIPES, name) for name in ("Par-GEO", "par-flu", "par-str", "goncalves-1")),
    ],
    ids=lambda value: value if isinstance(value, str) else value["model"],
)
def test_every_formulation_gives_the_default_design(keys, formulation):
    expected = design(keys)
    assert expected.status == "optimal"
    assert design(keys, formulation=formulation) == expected


def test_the_rows_not_the_trim_enforce_pressure_drop_and_exactly_so():
    best = design(KERN | {"tube_side": "cold"})
    for max_dp in (best.dp_shell_pa * (1 - 2e-8), 600):
        keys = changed(KERN, {"tube_side": "cold", "hot": {"max_dp": max_dp}})
        assert design(keys, formulation="3", advice=False) == design(keys, advice=False)


def test_a_formulation_that_does_not_fit_is_refused():
    with pytest.raises(hxpipe.InputError, match='Did you mean "tube_length"'):
        hxpipe.design(KERN, formulation="bundle; tube_lenght")
    with pytest.raises(hxpipe.InputError, match="more than one group"):
        hxpipe.design(KERN, formulation="bundle; layout")
    assert "kern has none of the axes inner_nps" in design(KERN, formulation="par-geo").message
    assert "too many" in design(service("kern-01", catalogue=None), formulation="1").message


def solved_by_highs(path):
    solver = highspy.Highs()
    for option, value in {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}.items():
        solver.setOptionValue(option, value)
    assert solver.readModel(path) == highspy.HighsStatus.kOk
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return dict(zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=True))


@pytest.mark.parametrize("path", ["model.lp", "model.mps"])
@pytest.mark.parametrize(
    "tables", [{}, {"plant": budget("140 kPa") | {"max_distinct": {"tube_length": 1}}}]
)
def test_highs_alone_finds_the_same_designs_in_an_exported_file(path, tables, capsys):
    services = [*SERVICES, service("kern-01", name="E 1/ü"), PIPES]
    listed = write_toml("plant.toml", *services, **tables)
    assert command(capsys, "export", listed, "-o", path, "-o", "table.parquet")[0] == 0
    values, table = solved_by_highs(path), pl.read_parquet("table.parquet")
    chosen = table.filter(pl.col("variable").is_in([name for name, x in values.items() if x > 0.5]))
    results = hxpipe.design(listed)
    assert table.filter(name="E 1/ü").height == 140
    assert chosen["area_m2"].to_list() == pytest.approx([result.area_m2 for result in results])
    assert values["s1_kern_02__area_m2"] == pytest.approx(results[0].area_m2)
    if not tables:
        assert chosen["baffles"].to_list() == [result.get("baffles") for result in results]
        assert "tube_length_4.8768__shell_diameter_1.2192" in chosen["variable"][3]


@pytest.mark.parametrize(
    ("keys", "formulation"), [(KERN, "2"), (PIPES, "par-str")], ids=["kern", "pipes"]
)
def test_an_exported_formulation_has_the_same_optimum(keys, formulation, capsys):
    listed = write_toml("one.toml", keys | {"name": "E1"})
    assert command(capsys, "export", listed, "--formulation", formulation, "-o", "m.lp")[0] == 0
    values, best = solved_by_highs("m.lp"), design(keys)
    assert values["s1_E1__area_m2"] == pytest.approx(best.area_m2)
    assert values["s1_E1__pumping_power_w"] == pytest.approx(best.pumping_power_w)


def test_within_keeps_only_the_designs_near_the_best(capsys):
    command(
        capsys,
        "export",
        write_toml("one.toml", service("kern-01")),
        "--within",
        10,
        "-o",
        "t.parquet",
    )
    areas = pl.read_parquet("t.parquet")["area_m2"]
    assert 1 < len(areas) < 140 and areas.max() <= 1.1 * areas.min()
