import threading

from app.freeing import free_slowly


class Part:
    def __init__(self, freed):
        self._freed = freed

    def __del__(self):
        if threading.current_thread() is not threading.main_thread():
            self._freed.set()


def test_what_nobody_else_holds_is_freed_on_a_worker_and_the_rest_is_left_whole():
    freed, in_use = threading.Event(), {"calls": ["VK3AAA"]}
    free_slowly([{"parts": [Part(freed)]}, in_use])
    assert freed.wait(20)
    assert in_use == {"calls": ["VK3AAA"]}
