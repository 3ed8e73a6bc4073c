import csv
import datetime
import io
import sys
import threading
import time
from decimal import Decimal

import numpy
import pandas
import polars
import pyarrow
import pytest

import acquis

LPG = {"date": "2000-06-01", "fuel": "lpg", "results": "fc"}
CARS = {"hc": [0.05, 0.05], "co": [0.42, 0.42], "co2": [172.4, 344.8]}
FC = [Decimal("10.7"), Decimal("21.3")]
KINDS = [pandas.DataFrame, polars.DataFrame, pyarrow.table, pyarrow.record_batch]


def cells(table):
    if isinstance(table, pandas.DataFrame):
        return pyarrow.Table.from_pandas(table, preserve_index=False).to_pydict()
    return pyarrow.table(table).to_pydict()


@pytest.mark.parametrize("kind", KINDS)
def test_a_table_comes_back_as_its_own_kind(rules, kind):
    table = kind(CARS)
    computed = rules.batch(table, "fuel-consumption", **LPG)
    assert type(computed) is type(table)
    assert cells(table) == CARS
    nothing = [None, None]
    assert cells(computed) == CARS | {
        "version": ["1999/100"] * 2,
        "fc": FC,
        "notices": nothing,
        "error": nothing,
    }


@pytest.mark.parametrize("under", [[], ["93/116", "1999/100"]])
@pytest.mark.parametrize("kind", KINDS[:3])
def test_the_columns_are_those_of_the_command(rules, command, tmp_path, kind, under):
    draw = numpy.random.default_rng(1)
    spans = {"distance": (10, 12), "volume": (5e4, 9e4), "hc_sample": (1, 99), "co_sample": (100, 470)}
    spans |= {"hc_air": (1, 4), "co_air": (0, 2), "co2_sample": (0.8, 1.8), "co2_air": (0.03, 0.05)}
    bags = {name: draw.uniform(*span, 5000).round(draw.integers(2, 9)) for name, span in spans.items()}
    polars.DataFrame(bags).write_csv(tmp_path / "bags.csv")
    flags = ["--date", "2001-06-01", "--fuel", "petrol", *(f"--under={version}" for version in under)]
    written = csv.reader(
        io.StringIO(command("batch", tmp_path / "bags.csv", "--procedure", "mass-emissions", *flags))
    )
    expected = [(name, [cell or None for cell in column]) for name, *column in zip(*written, strict=True)][8:]

    options = {"date": "2001-06-01", "fuel": "petrol", "under": under}
    assert (
        list(cells(rules.batch(kind(bags), "mass-emissions", **options, numbers="text")).items())[8:]
        == expected
    )
    name, digits = expected[-4]
    assert cells(rules.batch(kind(bags), "mass-emissions", **options))[name] == list(map(Decimal, digits))
    assert cells(rules.batch(kind(bags), "mass-emissions", **options, numbers="float"))[name] == list(
        map(float, digits)
    )


@pytest.mark.parametrize("kind", KINDS)
def test_a_float_is_read_at_15_digits(rules, kind):
    # Exactly 4 % over is allowed. As a float, 120 * 1.04 is a little more.
    table = kind({"approved_co2": [120, 120], "measured_co2": [120 * 1.04, 124.81]})
    computed = cells(rules.batch(table, "extension", date="2002-03-01", fuel="diesel"))
    assert computed["decision"] == ["extended", "refused"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_refused_row_keeps_its_place_and_is_warned_of(rules, kind):
    table = kind(
        {
            "hc": [0.05, None, 0.05, 0.05],
            "co": [0.42, None, 0.42, 0.42],
            "co2": [float("nan"), None, float("inf"), 172.4],
        }
    )
    with pytest.warns(acquis.BatchWarning) as warned:
        computed = cells(rules.batch(table, "fuel-consumption", **LPG))
    assert "position 0: `co2` is missing" in str(warned[0].message)
    assert computed["fc"] == [None, None, None, FC[0]]
    assert [cause is None for cause in computed["error"]] == [False, False, False, True]
    filled, summary = rules.batch_with_summary(table, "fuel-consumption", **LPG, if_blank={"co2": 344.8})
    assert (cells(filled)["fc"][0], summary.passed, summary.data["refused"]) == (FC[1], False, 2)


@pytest.mark.parametrize(
    "column",
    [
        pyarrow.array([172.4, 344.8], pyarrow.float32()),
        pyarrow.array(numpy.array([172.4, 344.8], "float16")),
        pyarrow.array([Decimal("172.4"), Decimal("344.8")]),
        pyarrow.array(["172,4", "344,8"]),
        pyarrow.array(["172400 mg/km", "344.8"], pyarrow.string_view()),
        pyarrow.array([172.4, 344.8]).dictionary_encode(),
        pyarrow.array([0, 172.4, 344.8]).slice(1),
        pyarrow.chunked_array([[], [172.4], [], [344.8]], pyarrow.float64()),
    ],
)
def test_a_column_may_have_any_type_of_number(rules, column):
    computed = rules.batch(
        pyarrow.table(CARS | {"co2": column}), "fuel-consumption", date="2000-06-01", fuel="lpg"
    )
    assert (
        computed["fc_unrounded"]
        == rules.batch(pyarrow.table(CARS), "fuel-consumption", date="2000-06-01", fuel="lpg")["fc_unrounded"]
    )


@pytest.mark.parametrize("zone", [None, "UTC", "Europe/Madrid", "America/New_York", "+02:00"])
def test_a_moment_is_on_the_day_of_its_own_zone(rules, zone):
    days = pandas.to_datetime(["1999-12-31 23:30", "2000-01-01 00:30"]).tz_localize(zone)
    computed = rules.batch(
        pandas.DataFrame(CARS | {"date": days}), "fuel-consumption", fuel="petrol", set={"density": 0.75}
    )
    assert list(computed["version"]) == ["93/116", "1999/100"]


def test_pandas_keeps_its_index_and_its_odd_columns(rules):
    table = pandas.DataFrame(
        CARS | {"co2": [Decimal("172.4"), "344.8 g/km"], 7: [object(), {"a": 1}]}, index=[5, 5]
    )
    table["fuel"] = pandas.Categorical(["lpg", "GLP"])
    table["date"] = [datetime.date(2000, 6, 1)] * 2
    computed = rules.batch(table.set_index("fuel", append=True), "fuel-consumption", results="fc")
    assert list(computed.index) == [(5, "lpg"), (5, "GLP")]
    assert (list(computed["fc"]), list(computed[7])) == (FC, list(table[7]))


def test_the_options_are_the_flags_of_the_command(rules):
    table = polars.DataFrame(
        {"Kind": ["Autogas!"] * 2, "HC [mg/km]": [50, 50], "x": [420, 420], "co2": CARS["co2"]}
    )
    with pytest.raises(acquis.Error, match=r"map=\{'co': 'HEADER'\}"):
        rules.batch(table, "fuel-consumption", **LPG)
    options = {"map": {"co": "x", "fuel": "Kind"}, "unit": {"co": "mg/km"}, "alias": {"Autogas!": "lpg"}}
    assert rules.batch(table, "fuel-consumption", date="2000-06-01", **options)["fc"].to_list() == FC


@pytest.mark.parametrize("kind", KINDS)
def test_rows_are_grouped_and_a_cell_may_hold_a_list(rules, kind):
    options = {"date": "2001-06-01", "fuel": "petrol", "set": {"approved_co2": 180, "std_dev": 0.02}}
    long = kind(
        {"lot": [7, 3] * 3, "measurements": [171.5, 190.0, 172.0, 191.0, 172.4, 192.0], "vin": list("abcdef")}
    )
    grouped = cells(rules.batch(long, "conformity", by="lot", **options))
    assert (grouped["lot"], grouped["decision"], "vin" in grouped) == ([7, 3], ["pass", "fail"], False)
    lists = kind(
        {"measurements": [[171.5, 172.0, 172.4], [190.0, 191.0, 192.0], [171.5, 172.0, 172.4, None]]}
    )
    listed = cells(rules.batch_with_summary(lists, "conformity", **options)[0])
    assert listed["statistic"] == [*grouped["statistic"], None]


def test_rows_are_not_grouped_by_what_cannot_be_read(rules):
    table = pyarrow.table({"lot": [b"a", b"b", b"c"], "measurements": [171.5, 172.0, 172.4]})
    with pytest.raises(acquis.Error, match="cannot tell groups apart"):
        rules.batch(
            table, "conformity", by="lot", date="2001-06-01", fuel="petrol", set={"approved_co2": 180}
        )


@pytest.mark.parametrize("kind", KINDS)
def test_a_table_may_be_empty(rules, kind):
    computed = rules.batch(kind({name: numpy.array([], float) for name in CARS}), "fuel-consumption", **LPG)
    assert cells(computed)["fc"] == []


def test_numbers_that_no_decimal_holds_lose_no_digit(rules):
    table = polars.DataFrame({"hc": [0, 0], "co": [0, 0], "co2": [1e-30, 172.4]})
    with pytest.warns(acquis.BatchWarning, match="fc_unrounded"):
        computed = rules.batch(table, "fuel-consumption", date="2000-06-01", fuel="lpg")
    assert Decimal(computed["fc_unrounded"][0]) == round(Decimal("0.0330876e-30") / Decimal("0.538"), 49)


def test_other_threads_run_meanwhile(rules):
    """With so long an interval, the other thread only gets a turn where the lock is let go."""
    frame = acquis._native.Frame(
        pyarrow.table({name: values * 100_000 for name, values in CARS.items()}), False
    )
    case = acquis._native.Case(
        None, [("procedure", "fuel-consumption"), ("date", "2000-06-01"), ("fuel", "lpg")], [], None, []
    )
    options = {key: [] for key in ("map", "unit", "set", "if_blank", "alias", "by", "results", "under")}
    turns, done = [], threading.Event()

    def take_turns():
        while not done.is_set():
            turns.append(None)
            time.sleep(0)

    usual = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    thread = threading.Thread(target=take_turns)
    thread.start()
    before = len(turns)
    rules._own.batch(frame, case, options | {"threads": 1, "histogram": False}, None)
    after = len(turns)
    done.set()
    thread.join()
    sys.setswitchinterval(usual)
    assert after > before


def test_no_row_is_computed_below_a_row_of_units(rules):
    table = pandas.read_csv(io.StringIO("hc,co,co2\ng/mi,g/mi,g/mi\n0.05,0.4,250\n"))
    with pytest.warns(acquis.BatchWarning, match="put each unit into its header"):
        assert list(rules.batch(table, "fuel-consumption", **LPG)["fc"]) == [None, None]


def test_a_row_that_the_index_calls_a_mean_is_warned_of(rules):
    table = pandas.DataFrame(CARS).assign(a="x", b="y", c="z")
    table.loc["Mean"] = [0.05, 0.42, 200.0, None, None, None]
    with pytest.warns(acquis.BatchWarning, match="possible_total"):
        rules.batch(table, "fuel-consumption", **LPG)


@pytest.mark.parametrize(
    "keys",
    [
        [pandas.Timestamp("2002-01-01 08:00+01:00"), pandas.Timestamp("2002-01-01 14:00+02:00")],
        [1234567890123456.0, 1234567890123457.0],
    ],
)
def test_keys_that_differ_make_two_groups(rules, keys):
    table = pandas.DataFrame({"lot": keys * 3, "measurements": [171.5, 190.0, 172.0, 191.0, 172.4, 192.0]})
    options = {"date": "2001-06-01", "fuel": "petrol", "set": {"approved_co2": 180, "std_dev": 0.02}}
    assert list(rules.batch(table, "conformity", by="lot", **options)["decision"]) == ["pass", "fail"]


def test_a_period_is_never_read_as_its_number(rules):
    table = pandas.DataFrame(CARS | {"date": pandas.period_range("2001-01-05", periods=2)})
    for form in table, table.astype({"date": "category"}):
        assert list(rules.batch(form, "fuel-consumption", fuel="lpg")["fc"]) == FC
        for arrow in pyarrow.table(form), pyarrow.record_batch(form):
            with pytest.warns(acquis.BatchWarning, match="pandas.period"):
                assert rules.batch(arrow, "fuel-consumption", fuel="lpg").select(range(4)).equals(arrow)


@pytest.mark.parametrize("kind", ["period[D]", "category"])
def test_a_period_in_a_list_is_never_read_as_its_number(rules, kind):
    periods = pyarrow.array(pandas.Series(pandas.period_range("1970-06-20", periods=3)).astype(kind))
    options = {"date": "2001-06-01", "fuel": "petrol", "set": {"approved_co2": 180, "std_dev": 0.02}}
    for lists in (
        pyarrow.ListArray.from_arrays([0, 3], periods),
        pyarrow.LargeListArray.from_arrays([0, 3], periods),
        pyarrow.FixedSizeListArray.from_arrays(periods, 3),
    ):
        with pytest.warns(acquis.BatchWarning, match="pandas.period"):
            rules.batch(pyarrow.table({"measurements": lists}), "conformity", **options)


def test_bands_and_months_that_no_input_uses_come_back_as_they_are(rules):
    months = pandas.period_range("2001-01", periods=2, freq="M").astype("category")
    table = pyarrow.table(pandas.DataFrame(CARS | {"band": pandas.cut(CARS["co2"], 2), "month": months}))
    result = rules.batch(table, "fuel-consumption", **LPG)
    assert result["fc"].to_pylist() == FC
    assert result.select(table.column_names).equals(table)


def test_two_columns_of_one_name_are_in_doubt(rules):
    with pytest.raises(acquis.Error, match="ambiguous"):
        rules.batch(polars.read_csv(b"hc,co,co2,co2\n0.05,0.42,172.4,180\n"), "fuel-consumption", **LPG)


def test_a_mean_of_results_is_not_rounded(rules):
    table = pandas.DataFrame(CARS | {"co2": [172.4, 174.0], "lot": 1})
    assert rules.batch(table, "fuel-consumption", **LPG).groupby("lot")["fc"].mean()[1] == 10.75


def test_a_unit_is_not_given_to_a_value_that_is_set(rules):
    with pytest.raises(acquis.Error, match="after the value"):
        rules.batch(
            polars.DataFrame(CARS).drop("co"),
            "fuel-consumption",
            **LPG,
            set={"co": 420},
            unit={"co": "mg/km"},
        )
