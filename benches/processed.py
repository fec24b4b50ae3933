"""How often the tests mislead on records that change or were processed, and their false alarms."""

import study  # isort: skip

import checkout  # noqa: F401
from studies import processed

RUNS = 200
ALARM_TESTS = ("independence_test", "innovation_test", "granger_test")
# The runs at each length.
ALARM_RUNS = {200: 200, 2000: 60}


def print_rates(title, names, arguments):
    found = study.run(processed.rates, {(name,): RUNS for name in names}, arguments)
    rows = ([name, *map(study.rate, found[name,].values())] for name in names)
    study.print_table(title, ["Record", "Wrong", "Wrong with no warning"], rows)


def trends(arguments):
    print_rates("Trends and breaks", processed.TRENDS, arguments)


def processing(arguments):
    print_rates("Processed records", processed.PROCESSED, arguments)


def false_alarms(arguments):
    designs = [(test, n) for test in ALARM_TESTS for n in ALARM_RUNS]
    cells = {(test, name, n): ALARM_RUNS[n] for name in processed.ORDINARY for test, n in designs}
    found = study.run(processed.false_alarms, cells, arguments)

    def cell(test, name):
        return " ".join(study.rate(found[test, name, n]) for n in ALARM_RUNS)

    rows = ([name, *(cell(test, name) for test in ALARM_TESTS)] for name in processed.ORDINARY)
    study.print_table("False alarms", ["Process", *(f"`{test}`" for test in ALARM_TESTS)], rows)


if __name__ == "__main__":
    study.print_tables(__doc__, (trends, processing, false_alarms))
