"""The worker process: runs the functions it is sent, until its parent closes the pipe."""

import os
import pickle
import signal
import sys

from femseis.messages import Message, joined
from femseis.opensees.library import load
from femseis.opensees.lifeline import end_with, end_with_pipe

_NEEDS = {
    "win32": "On Windows, OpenSeesPy 3.8 loads only in Python 3.12 for x86-64.",
    "darwin": "On macOS, OpenSeesPy 3.8 needs Apple silicon and macOS 13 or later.",
}


def main(parent: int, lifeline: int | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    if lifeline is None:
        end_with(parent)
    else:
        end_with_pipe(lifeline)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # OpenSees prints from C; keep that out of the replies
    try:
        ops = load()
    except (ImportError, RuntimeError) as error:
        sys.exit(f"OpenSeesPy cannot be loaded: {error.__context__ or error}. {_NEEDS.get(sys.platform, '')}")
    kept = None  # the object of a session, whose methods are called
    while True:
        try:
            verb, function, arguments = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        try:
            if verb == "call":
                answer = getattr(kept, function)(*arguments)
            else:
                ops.wipe()
                made = function(ops, *arguments)
                kept, answer = (made, None) if verb == "keep" else (None, made)
            reply = True, answer
        except Exception as error:
            text = error.args[0] if error.args and isinstance(error.args[0], Message) else str(error)
            reply = False, joined(": ", [type(error).__name__, text])
        pickle.dump(reply, replies)
        replies.flush()
