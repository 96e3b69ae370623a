"""Small search spaces and seeded random services, for tests that enumerate everything."""

import hxpipe
from hxpipe.study.tasks import Task, prepare


def task_of(keys):
    (task,) = prepare(hxpipe.load(keys), print)
    assert isinstance(task, Task), task
    return task


def job_of(keys):
    return task_of(keys).jobs[0]
