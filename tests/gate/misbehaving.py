"""`python misbehaving.py HOW`: answers with no pair, and goes wrong once it has an edge."""

import os
import signal
import sys
import time


def say(text, end="\n"):
    print(text, end=end, flush=True)


def sleep():
    time.sleep(3600)


def flood(descriptor, text):
    while True:
        os.write(descriptor, text * 4096)


def hoard():
    kept = b"x" * 300 * 2**20
    sleep()
    return kept


def hoard_in_a_child():
    return sleep() if os.fork() else hoard()


def leave_a_daemon():
    read, write = os.pipe()
    if not os.fork():
        os.setsid()
        if os.fork():
            os._exit(0)
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        os.write(write, b"%d" % os.getpid())
        sleep()
    with open("pids.new", "w") as file:
        file.write(f"{os.getpid()} {int(os.read(read, 20))}")
    os.rename("pids.new", "pids")


WAYS = {
    "exits": lambda: sys.exit(0),
    "segfaults": lambda: os.kill(os.getpid(), signal.SIGSEGV),
    "hangs": sleep,
    "closes-output": lambda: (os.close(1), sleep()),
    "half-answers": lambda: (say("= 0", end=""), sleep()),
    "half-answers-and-dies": lambda: (say("= 0 1", end=""), os._exit(3)),
    "floods": lambda: flood(1, b"y\n"),
    "floods-one-line": lambda: flood(1, b"= 1 "),
    "floods-errors": lambda: flood(2, b"\xff\0\n"),
    "garbles": lambda: say("= 0 one"),
    "answers-half-a-pair": lambda: say("= 0 1 2"),
    "answers-twice": lambda: os.write(1, b"= 0 1\n= 0 1\n"),
    "invents-an-edge": lambda: say("= 0 99999999999999999999"),
    "matches-one-end": lambda: say("~ 0 1"),
    "hoards": hoard,
    "hoards-in-a-child": hoard_in_a_child,
    "chatters": lambda: say("=====\n==7== note\n\n~tilde\n  = 0 1\r"),
    "daemon-then-answers": lambda: (leave_a_daemon(), say("= 0 1")),
    "daemon-then-dies": lambda: (leave_a_daemon(), os._exit(1)),
    "daemon-then-hangs": lambda: (leave_a_daemon(), sleep()),
}

if __name__ == "__main__":
    has_edge = False
    for line in sys.stdin:
        if line[0] != "?":
            has_edge = line[0] == "1"
            if has_edge and sys.argv[1] == "stops-reading":
                sleep()
        elif has_edge:
            os.write(2, b"last words\n")
            WAYS[sys.argv[1]]()
        else:
            say("=")
