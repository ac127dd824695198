"""Reads and writes documents with Python's `dag-json` on behalf of the Rust tests. `peer.rs` starts this script.

Each line of input is a request, and gets one line in reply. `data.rs` defines the notation for values.
"""

import json
import sys

import dag_json
from multiformats import CID

BUILDERS = {
    "Null": lambda _: None,
    "Bool": bool,
    "Number": float,
    "BigInt": int,
    "String": str,
    "Bytes": bytes,
    "Link": lambda cid: CID.decode(bytes(cid)),
    "List": lambda elements: [from_data(element) for element in elements],
    # The keys arrive sorted. Reverse them, so that the output is sorted only if the library sorts it.
    "Map": lambda members: {key: from_data(member) for key, member in reversed(members.items())},
}


def from_data(data):
    return BUILDERS[data["kind"]](data.get("value"))


def to_data(value):
    match value:
        case None:
            return {"kind": "Null"}
        case bool():
            return {"kind": "Bool", "value": value}
        case float():
            return {"kind": "Number", "value": repr(value)}
        case int():
            return {"kind": "BigInt", "value": str(value)}
        case str():
            # A Rust string cannot hold a lone surrogate.
            return {"kind": "String", "value": value.encode(errors="replace").decode()}
        case bytes():
            return {"kind": "Bytes", "value": list(value)}
        case CID():
            return {"kind": "Link", "value": list(bytes(value))}
        case list():
            return {"kind": "List", "value": [to_data(element) for element in value]}
        case dict():
            return {"kind": "Map", "value": {key: to_data(member) for key, member in value.items()}}


def attempt(action, argument, present):
    """Calls the library, and turns its exception into an `Err` reply.

    `present` runs outside the `try`, so that a bug in this script ends the process and fails the test.
    """
    try:
        output = action(argument)
    except Exception as error:
        return {"Err": str(error)}
    return {"Ok": present(output)}


for line in sys.stdin.buffer:
    _library, request = json.loads(line)
    if "Write" in request:
        reply = attempt(dag_json.encode, from_data(request["Write"]), bytes.decode)
    else:
        reply = attempt(dag_json.decode, request["Read"], to_data)
    print(json.dumps(reply), flush=True)
