"""The worker process: runs the functions it is sent, until its parent closes the pipe."""

import os
import pickle
import signal
import sys

from femseis.opensees.library import load


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # OpenSees prints from C; keep that out of the replies
    try:
        ops = load()
    except (ImportError, RuntimeError) as error:
        sys.exit(f"OpenSeesPy cannot be loaded: {error.__context__ or error}")
    while True:
        try:
            function, arguments = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        try:
            ops.wipe()
            reply = True, function(ops, *arguments)
        except Exception as error:
            reply = False, f"{type(error).__name__}: {error}"
        pickle.dump(reply, replies)
        replies.flush()
