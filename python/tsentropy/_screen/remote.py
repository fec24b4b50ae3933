"""What is sent to an executor."""

from collections.abc import Mapping

from .._input import plain
from .task import Request, Task


def _plain_options(options: Mapping[str, object]) -> dict[str, object]:
    converted = {role: plain.series(options[role], role) for role in options.keys() & {"x", "y"}}
    if "given" in options:
        converted["given"] = plain.given(options["given"])
    return {**options, **converted}


def to_send(request: Request, tasks: list[Task]) -> tuple[Request, list[Task]]:
    """With NumPy arrays in place of the containers that another process could not read."""
    if request.is_wrapper:
        return request, tasks
    role = "y" if "x" in request.options else "x"
    sent = [
        task._replace(series=plain.series(task.series, role), others=_plain_options(task.others))
        for task in tasks
    ]
    return request._replace(options=_plain_options(request.options)), sent
