"""What an analyst would write instead: the law hard-coded, in floats, with no checks.

`peers.py JOB INPUT OUTPUT` prints the seconds that a job takes, once its library is loaded and warm.
It exits with 3 if that library is not installed.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path


def fuel_consumption(source: Path, target: Path) -> None:
    import polars
    from polars import col

    def by_fuel(**figures: float) -> polars.Expr:
        return col("fuel").replace_strict(figures, return_dtype=polars.Float64)

    density = col("density").fill_null(by_fuel(petrol=0.0, diesel=0.0, lpg=0.538, ng=0.654))
    carbon = by_fuel(petrol=0.866, diesel=0.866, lpg=0.825, ng=0.749) * col("hc")
    carbon += 0.429 * col("co") + 0.273 * col("co2")
    litres = by_fuel(petrol=0.1154, diesel=0.1155, lpg=0.1212, ng=0.1336) / density * carbon
    polars.scan_csv(source).with_columns(fc=litres.round(1)).sink_csv(target)


def mass_emissions(source: Path, target: Path) -> None:
    import polars
    from polars import col

    factor = 13.4 / (col("co2_sample") + (col("hc_sample") + col("co_sample")) / 10_000)

    def grams(gas: str, density: float, parts: int) -> polars.Expr:
        corrected = col(f"{gas}_sample") - col(f"{gas}_air") * (1 - 1 / factor)
        return (col("volume") * corrected * (density / parts) / col("distance")).alias(gas)

    co2 = grams("co2", 1.964, 100)
    others = grams("hc", 0.619, 10**6), grams("co", 1.25, 10**6)
    polars.scan_csv(source).with_columns(co2, *others, rounded=co2.round(), factor=factor).sink_csv(target)


def conformity(source: Path, target: Path) -> None:
    import numpy

    with source.open() as lots, target.open("w") as decisions:
        next(lots)
        for lot in lots:
            measured = numpy.array(lot.partition(",")[2].split(";"), dtype=float)
            statistic = numpy.cumsum(numpy.log(180 / measured) / 0.02)[2:]
            # Both limits fall by 0.066 with each vehicle.
            statistic += 0.066 * numpy.arange(statistic.size)
            decided = statistic[(statistic > 3.327) | (statistic < -4.724)]
            decision = "test_again" if decided.size == 0 else "pass" if decided[0] > 0 else "fail"
            decisions.write(f"{lot.rstrip()},{decision}\n")


JOBS: dict[str, Callable[[Path, Path], None]] = {
    "fuel-consumption": fuel_consumption,
    "mass-emissions": mass_emissions,
    "conformity": conformity,
}


def main(job: str, source: str, target: str) -> int:
    try:
        JOBS[job](Path(source), Path(target))
    except ModuleNotFoundError:
        return 3
    start = time.perf_counter()
    JOBS[job](Path(source), Path(target))
    print(time.perf_counter() - start)
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
