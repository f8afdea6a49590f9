import os
import time
from functools import partial

import pytest

from ifc_ec2 import parallel
from ifc_ec2.checking import run as checkers
from tests.cli.running import files, run
from tests.loads.test_properties import random_building


class Thing:
    pass


def test_results_keep_their_order_and_shared_objects_their_identity():
    thing = Thing()
    assert parallel.in_parallel([lambda: 1, lambda: [thing], lambda: None], shared=[thing]) == [1, [thing], None]


def test_a_task_whose_child_dies_is_run_again_and_its_error_is_raised():
    parent = os.getpid()
    assert parallel.in_parallel([int, lambda: "again" if os.getpid() == parent else os._exit(1)]) == [0, "again"]
    with pytest.raises(ZeroDivisionError):
        parallel.in_parallel([int, lambda: 1 / 0])


@pytest.mark.skipif(parallel.workers() < 2, reason="needs two cores")
def test_a_chore_is_done_while_waiting_for_a_child(tmp_path):
    started, done = tmp_path / "started", tmp_path / "done"

    def wait_for(path):
        for _ in range(2000):
            if path.exists():
                return True
            time.sleep(0.005)
        return False

    parallel.when_idle(done.touch)
    assert parallel.in_parallel([partial(wait_for, started), lambda: started.touch() or wait_for(done)]) == [True, True]


def test_every_task_runs_once_however_many_there_are(tmp_path):
    def note(number):
        with (tmp_path / "log").open("a") as log:
            log.write(f"{number}\n")
        return number

    assert parallel.in_parallel([partial(note, n) for n in range(20_000)]) == list(range(20_000))
    assert sorted(map(int, (tmp_path / "log").read_text().split())) == list(range(20_000))


def test_the_number_of_cores_changes_no_file(monkeypatch, tmp_path):
    model = random_building(3).write(tmp_path / "model.ifc")
    monkeypatch.setattr(checkers, "_LEAST_LOT", 1)
    for count in (1, 3):
        monkeypatch.setattr(parallel, "workers", lambda count=count: count if parallel.CAN_FORK else 1)
        run("check", model, "--out", tmp_path / str(count))
    assert len(files(tmp_path / "1")) == 3
    assert files(tmp_path / "1") == files(tmp_path / "3")
