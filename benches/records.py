"""The level of the tests on records with gaps, trials and seasons: rejections at 5%."""

import study  # isort: skip

import checkout  # noqa: F401
from studies.records import CALLS, RECORDS, applies, rates

RUNS = 1000
# The records that take longest.
FEWER_RUNS = {"15% missing, long": 400, "1,500 days": 400}
# A warning counts as explaining a rate from this share of the series on.
MOSTLY = 0.5


def cell(found, with_lag):
    """A dagger if most series get a warning, and then the rate at the record's own lag."""
    text = study.rate(found["rejected"], 3) + ("†" if found["warned"] > MOSTLY else "")
    return f"{text} {study.rate(found['at lag'], 3)}" if with_lag else text


def print_table(title, records, results):
    rows = []
    for call in CALLS:
        found = [results.get((call, record)) for record in records]
        if any(found):
            rows.append([call, *(cell(one, one["at lag"] >= 0) for one in found)])
    study.print_table(title, ["Call", *records], rows)


def main():
    arguments = study.parser(__doc__).parse_args()
    cells = {
        (call, record): FEWER_RUNS.get(record, RUNS)
        for record in RECORDS
        for call in CALLS
        if applies(call, record)
    }
    results = study.run(rates, cells, arguments)
    seasonal = [name for name, record in RECORDS.items() if "period" in record.options]
    print_table("Gaps and trials", [name for name in RECORDS if name not in seasonal], results)
    print_table("Seasons", seasonal, results)


if __name__ == "__main__":
    main()
