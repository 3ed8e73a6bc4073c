import datetime
import doctest
import html
import json
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy
import pandas
import polars
import pyarrow
import pytest

import acquis

CAR = {"date": "2000-06-01", "fuel": "lpg", "inputs": {"hc": "50 mg/km", "co": 0.42, "co2": 172.4}}
LOT = {"date": "2001-06-01", "fuel": "petrol"}


def co2_as_read(rules, value, **others):
    trace = rules.run("fuel-consumption", **CAR | {"inputs": CAR["inputs"] | {"co2": value} | others})
    return next(given["value"] for given in trace.data["inputs"] if given["name"] == "co2")


def test_a_case_gives_exact_results(rules):
    trace = rules.run("fuel-consumption", **CAR)
    carbon = Decimal("0.825") * Decimal("0.05") + Decimal("0.429") * Decimal("0.42") + Decimal("47.0652")
    assert (trace.version, trace.results["fc"], trace.units["fc"]) == ("1999/100", Decimal("10.7"), "l/100km")
    assert trace.results["fc_unrounded"] == round(Decimal("0.1212") / Decimal("0.538") * carbon, 16)


def test_the_examples_of_the_package_and_its_manual_hold(examples, monkeypatch):
    monkeypatch.chdir(examples.parent)
    for outcome in doctest.testmod(acquis), doctest.testfile("python/README.md", module_relative=False):
        assert outcome.attempted > 0
        assert outcome.failed == 0


def test_a_trace_is_that_of_the_command(rules, command, examples):
    for case in "lpg-car.yaml", "conformity.yaml":
        trace = rules.run(examples / case)
        assert trace.render("json") == command("run", examples / case, "--format", "json")
        assert str(trace) == command("run", examples / case)


def test_the_command_has_its_statuses(command):
    assert command("--version") == f"acquis {acquis.__version__}\n"
    assert command("run", "--procedure", "nothing", status=2) == ""


@pytest.mark.parametrize(
    ("value", "read"),
    [
        (120 * 1.04, "124.8"),
        (numpy.float32(172.4), "172.4"),
        (numpy.float64(172.4), "172.4"),
        (numpy.int16(172), "172"),
        (pyarrow.scalar(172.4), "172.4"),
        (pyarrow.scalar(172.4, pyarrow.float32()), "172.4"),
        (Decimal("172.40000000000000001"), "172.400000000000000"),
        (Decimal("1.2E+2"), "120"),
        (Fraction(345, 2), "172.5"),
    ],
)
def test_a_number_is_read_as_it_was_meant(rules, value, read):
    assert co2_as_read(rules, value) == read


def test_a_float_is_never_taken_for_thousands(rules):
    assert co2_as_read(rules, 1.234, hc="0,05", co="0,42") == "1.234"


@pytest.mark.parametrize("blank", [None, float("nan"), Decimal("NaN"), pandas.NA, numpy.float32("nan")])
def test_a_null_or_nan_is_a_blank(rules, blank):
    with pytest.raises(acquis.Error) as refusal:
        co2_as_read(rules, blank)
    assert [(problem.code, problem.fields) for problem in refusal.value.problems] == [
        ("missing-input", ("co2",))
    ]


@pytest.mark.parametrize(
    "value", [float("inf"), True, 1j, b"172", {172.4}, [172.4, 180], datetime.date.today()]
)
def test_what_is_no_number_is_refused(rules, value):
    with pytest.raises(acquis.Error, match="co2"):
        co2_as_read(rules, value)


@pytest.mark.parametrize("kind", [list, tuple, numpy.array, pandas.Series, polars.Series, pyarrow.array])
def test_a_list_may_be_any_column(rules, kind):
    def decide(values):
        return rules.run(
            "conformity", **LOT, inputs={"approved_co2": 180, "std_dev": 0.02, "measurements": kind(values)}
        )

    # The sum of ln(180 / x) / 0.02 is 6.84, above the table's 3.327.
    assert decide([171.5, 172.0, 172.4]).results["decision"] == "pass"
    with pytest.raises(acquis.Error, match="measurements"):
        decide([171.5, 172.0, 172.4, float("nan")])


@pytest.mark.parametrize("kind", [list, pandas.DataFrame, polars.DataFrame, pyarrow.Table.from_pylist])
def test_a_table_may_be_rows_or_a_frame(rules, kind):
    bag = {
        "distance": 11,
        "volume": 51961,
        "hc_air": 0,
        "co_sample": 0,
        "co_air": 0,
        "co2_sample": 1.6,
        "co2_air": 0,
    }
    fid = kind([{"time": 0, "hc": 1.125}, {"time": 10, "hc": 2.875}])
    trace = rules.run("mass-emissions", date="2001-06-01", fuel="diesel", inputs=bag | {"fid": fid})
    # The record's mean is 2 ppm.
    assert trace.results["hc"] == round(51961 * Decimal("0.619") * 2 / 10**6 / 11, 20)


def test_a_moment_is_on_the_day_of_its_own_zone(rules):
    inputs = {"hc": 0.05, "co": 0.42, "co2": 172.4, "density": 0.75}
    moment = pandas.Timestamp("2000-01-01 00:30", tz="Europe/Madrid")
    assert rules.run("fuel-consumption", date=moment, fuel="petrol", inputs=inputs).version == "1999/100"


def test_an_error_has_its_problems(rules, tmp_path):
    (tmp_path / "case.yaml").write_text("procedure: fuel-consumption\ndate: 2000-06-01\nfuel: coal\n")
    with pytest.raises(acquis.Error) as refusal:
        rules.run(tmp_path / "case.yaml")
    (problem,) = pickle.loads(pickle.dumps(refusal.value)).problems
    assert (problem.code, problem.line) == ("unknown-fuel", 3)
    with pytest.raises(TypeError, match="co2"):
        rules.run("fuel-consumption", co2=172.4)
    with pytest.raises(acquis.Error):
        acquis.Rules(tmp_path / "nowhere")


def test_compare_and_diff_are_those_of_the_command(rules, command, examples):
    car = examples / "petrol-car.yaml"
    compared = rules.compare(car, under=["80/1268", "93/116"])
    assert str(compared) == command("compare", car, "--under", "80/1268", "--under", "93/116")
    assert str(rules.diff("93/116", "1999/100")) == command("diff", "93/116", "1999/100")
    assert str(rules.diff("1999/100")) == command("diff", "1999/100")


def test_a_folder_of_rules_is_a_draft(rules, command, tmp_path):
    command("init", tmp_path / "rules")
    file = tmp_path / "rules/80-1268/1999-100.yaml"
    file.write_text(file.read_text().replace("0.1212", "0.2424"))
    assert acquis.Rules(tmp_path / "rules").run("fuel-consumption", **CAR).results["fc"] == Decimal("21.3")
    assert "21.3" in str(rules.compare("fuel-consumption", **CAR, against=tmp_path / "rules"))
    assert "0.2424" in str(rules.diff(against=acquis.Rules(tmp_path / "rules")))


def test_a_trace_is_verified_in_any_form(rules, tmp_path):
    trace = rules.run("fuel-consumption", **CAR)
    (tmp_path / "trace.json").write_text(trace.render("json"))
    for form in trace, trace.data, trace.render("json"), tmp_path / "trace.json":
        assert rules.verify(form).passed
    forged = json.loads(trace.render("json"))
    forged["results"]["fc"]["value"] = "9.9"
    assert not rules.verify(forged)


def test_a_notebook_gets_the_page_with_users_text_as_text(rules):
    shown = rules.run("fuel-consumption", **CAR, title='"><script>alert(1)</script>')._repr_html_()
    assert shown.count("<") == 2
    assert "Annex I, 7.2(b)" in html.unescape(shown)
    assert "<script>" not in html.unescape(shown)


@pytest.mark.parametrize("name", ["CO2 [g/mi]", "co2_g_per_mi"])
@pytest.mark.parametrize(
    "kind", [pandas.Series, pandas.Index, lambda values, name: polars.Series(name, values)]
)
def test_the_name_of_a_series_gives_its_unit(rules, kind, name):
    # 250 g/mi is 155 g/km.
    inputs = {"approved_co2": 180, "std_dev": 0.02, "measurements": kind([250.0, 251.0, 252.0], name=name)}
    trace = rules.run("conformity", **LOT, inputs=inputs)
    assert trace.results["decision"] == "pass"
    assert rules.verify(trace)


def test_a_total_in_the_index_is_no_row(rules, examples):
    cars = (
        pandas.read_csv(examples / "new-cars.csv").query("Mh == 'South'").drop(columns=["Mh", "Ct", "Year"])
    )
    plain = rules.run("fleet-co2", date=2020, inputs={"vehicles": cars})
    cars.loc["Total"] = [*cars.mean().round().iloc[:-1], cars["r"].sum()]
    summed = rules.run("fleet-co2", date=2020, inputs={"vehicles": cars})
    assert summed.results == plain.results
    assert "table_reading" in dict(summed.notices)


def test_a_file_that_a_keyword_names_is_not_looked_for_beside_the_case(
    rules, examples, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mass-emissions.csv").write_text("time,hc\n0,77\n10,77\n")
    trace = rules.run(examples / "mass-emissions.yaml", inputs={"fid": "mass-emissions.csv"})
    assert next(step["value"] for step in trace.data["steps"] if step["name"] == "hc_diluted") == "77"


def test_rules_and_their_answers_can_be_pickled(rules):
    trace = pickle.loads(pickle.dumps(rules)).run("fuel-consumption", **CAR)
    copy = pickle.loads(pickle.dumps(trace))
    assert (copy.results, copy.render("html")) == (trace.results, trace.render("html"))
    assert pickle.loads(pickle.dumps(rules.verify(copy))).passed
