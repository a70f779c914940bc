import os
import shutil
import signal
import subprocess

import psutil

from tests.harness.faults import cancel_and_check, frozen, kill, valid_schedule
from tests.harness.jobs import lasting, small
from tests.harness.service import COMMAND, alive, environment
from tests.harness.waiting import PATIENCE, eventually


def refusal(*arguments):
    run = subprocess.run([*COMMAND, "serve", *arguments], env=environment(), capture_output=True, timeout=PATIENCE)
    assert run.returncode == 1
    return run.stderr.decode()


def test_a_second_serve_is_refused_the_same_directory_or_port(victim, tmp_path):
    assert "in use by another" in refusal(f"--data-dir={victim.data}", f"--port={victim.port}")
    assert f"port {victim.port}: Address already in use" in refusal(f"--data-dir={tmp_path}", f"--port={victim.port}")
    assert valid_schedule(victim.client, victim.client.submit(small()))


def test_after_every_process_is_killed_a_new_serve_finishes_the_work(victim):
    client = victim.client
    done = client.ended(client.submit(small()))
    running = [client.with_cost(client.submit(lasting()))["id"] for _ in range(2)]
    queued, sockets = client.submit(small()), (victim.data / "run").resolve()
    everything = [psutil.Process(victim.process.pid), *victim.processes()]
    with frozen(*everything):
        kill(*everything)
    victim.process.wait()
    # As after a reboot, when the pid in Postgres's stale lock has gone to some other process.
    lock = victim.data / "postgres/postmaster.pid"
    lock.write_text("\n".join([str(os.getpid()), *lock.read_text().split("\n")[1:]]))
    victim.start()
    assert [cancel_and_check(client, client.with_cost(job_id, 2)["id"])["attempts"] for job_id in running] == [2, 2]
    assert valid_schedule(client, queued)
    assert client.job(done["id"]) == done
    assert not sockets.exists()


def test_ctrl_c_leaves_nothing_running_and_the_job_resumes_at_the_next_start(victim):
    client = victim.client
    job_id = client.with_cost(client.submit(lasting()))["id"]
    parts, sockets = victim.processes(), (victim.data / "run").resolve()
    victim.process.send_signal(signal.SIGINT)
    assert victim.process.wait(PATIENCE) == 0
    assert [part for part in parts if alive(part)] == []
    assert not sockets.exists()
    victim.start()
    assert cancel_and_check(client, client.with_cost(job_id, attempt=1)["id"])["attempts"] == 1


def test_killing_serve_alone_leaves_nothing_running(victim):
    parts, sockets = victim.processes(), (victim.data / "run").resolve()
    victim.process.kill()
    victim.process.wait()
    eventually(lambda: not any(map(alive, parts)))
    shutil.rmtree(sockets)
