"""Prints, for each PNML file, a line of JSON with pm4py's verdict and the time that its check took.

Starting Python and reading the file are not counted. A net that takes too long has no verdict.
"""

import contextlib
import io
import json
import signal
import sys
import time
import warnings
from types import FrameType
from xml.etree import ElementTree

import pm4py
from pm4py.objects.petri_net.importer import importer
from pm4py.objects.petri_net.obj import Marking

MOST_SECONDS: int = 10


class TooSlow(BaseException):
    """Not an Exception, which pm4py would catch."""


def give_up(_signal: int, _frame: FrameType | None) -> None:
    raise TooSlow


def check(path: str) -> dict[str, object]:
    # pm4py does not look inside a <module>, so it gets the net alone.
    root = ElementTree.Element("pnml")
    root.append(next(ElementTree.parse(path).iter("net")))
    net, start, _ = importer.deserialize(ElementTree.tostring(root))
    end = Marking({place: 1 for place in net.places if not place.out_arcs})
    began = time.perf_counter()
    signal.alarm(MOST_SECONDS)
    try:
        is_sound = pm4py.check_soundness(net, start, end)[0]
    except TooSlow:
        return {"verdict": None}
    finally:
        signal.alarm(0)
    return {"verdict": "sound" if is_sound else "unsound", "seconds": time.perf_counter() - began}


warnings.simplefilter("ignore")
signal.signal(signal.SIGALRM, give_up)
for file in sys.argv[1:]:
    with contextlib.redirect_stdout(io.StringIO()):
        result = check(file)
    print(json.dumps(result))
