import threading

from gridcommit.solver.kernel import Threads


def test_work_on_every_thread_may_share_out_work_of_its_own():
    threads, both_busy, results = Threads(2), threading.Barrier(2), []

    def outer(tens):
        both_busy.wait()
        return threads.map(lambda ones: tens + ones, [1, 2])

    caller = threading.Thread(target=lambda: results.extend(threads.map(outer, [10, 20])), daemon=True)
    caller.start()
    caller.join(30)
    assert results == [[11, 12], [21, 22]]
    threads.close()
