"""Progress reports and the bar."""

import io
import sys
import threading

import pytest

import tsentropy as te
from support import ar1, noise, run_python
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


def test_a_bar_leaves_no_thread_and_no_start_method_behind():
    shown = run_python("""
        import multiprocessing, threading
        te.independence_test(te.datasets.lynx(), progress=True)
        print(multiprocessing.get_start_method(allow_none=True), threading.active_count())
    """)
    assert shown.split() == ["None", "1"]


def test_a_notebook_without_ipywidgets_gets_a_text_bar_and_no_warning():
    shown = run_python("""
        import sys
        from ipykernel.zmqshell import ZMQInteractiveShell
        ZMQInteractiveShell.instance()
        sys.modules["ipywidgets"] = None
        sys.stderr = sys.stdout
        te.independence_test(te.datasets.lynx(), progress=True)
        print("AND THEN")
        import tqdm.auto
    """)
    ours, tqdms_own = shown.split("AND THEN")
    assert "/999" in ours
    assert "IProgress" not in ours
    assert "IProgress" in tqdms_own
