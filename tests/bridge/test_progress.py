"""Progress reports and the bar."""

import io
import sys
import threading

import pytest

import tsentropy as te
from support import ar1, noise
from tsentropy._bridge import progress as _progress

X = ar1(200)


@pytest.mark.parametrize(
    ("call", "total"),
    [
        (lambda **options: te.independence_test(X, n_resamples=5000, **options), 5000),
        (lambda **options: te.screen(noise((50, 9)), te.bds_test, **options), 9),
    ],
)
def test_a_callback_hears_of_progress_and_can_stop_the_run(call, total):
    reports = []
    call(progress=lambda *report: reports.append((*report, threading.get_ident())))
    assert reports == sorted(reports)
    assert reports[-1] == (total, total, threading.get_ident())
    with pytest.raises(ZeroDivisionError):
        call(progress=lambda done, total: 1 / 0)


@pytest.mark.parametrize(
    ("progress", "terminal", "delay", "shown"),
    [
        (None, True, 0, True),
        (None, True, 600, False),
        (None, False, 0, False),
        (False, True, 0, False),
        (True, False, 600, True),
    ],
)
def test_when_the_bar_appears(progress, terminal, delay, shown, monkeypatch):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(_progress, "DELAY", delay)
    te.independence_test(X, progress=progress)
    assert ("/999" in stream.getvalue()) == shown
