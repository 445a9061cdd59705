"""Messages to and from their bytes, by the definitions that ship with swarmsplit."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from rosbags.interfaces import Nodetype
from rosbags.serde import SerdeError
from rosbags.typesys import Stores, get_types_from_msg, get_typestore
from rosbags.typesys.store import Typestore

from swarmsplit.errors import InputError
from swarmsplit.files.shipped import shipped
from swarmsplit.ros.catalogue import type_name
from swarmsplit.ros.topics import Topic

_PACKAGE = "swarmsplit_interfaces/msg"


@cache
def typestore() -> Typestore:
    """Return the standard message types and ours. Jazzy and Kilted agree on all that we use."""
    store = get_typestore(Stores.ROS2_JAZZY)
    ours: dict[str, Any] = {}
    for path in sorted(shipped(f"src/{_PACKAGE}").glob("*.msg")):
        ours |= get_types_from_msg(path.read_text(encoding="utf-8"), f"{_PACKAGE}/{path.stem}")
    store.register(ours)
    return store


def serialize(message: Any) -> bytes:
    return bytes(typestore().serialize_cdr(message, message.__msgtype__))


def deserialize(topic: Topic, data: bytes) -> Any:
    """Return the message of ``topic`` in ``data``. Its arrays of numbers are NumPy's."""
    try:
        return typestore().deserialize_cdr(data, type_name(topic))
    except (SerdeError, AssertionError, IndexError, OverflowError):
        raise InputError(f"it is no {topic.type} message of this release") from None


class _Types:
    """Constructors like those of ``swarmsplit_interfaces.msg``, which take lists for arrays."""

    def __getattr__(self, name: str) -> Callable[..., Any]:
        store, full = typestore(), f"{_PACKAGE}/{name}"
        described: Any = dict(store.fielddefs[full][1])

        def make(**fields: Any) -> Any:
            for key, value in fields.items():
                if isinstance(value, list):
                    _, ((kind, element), _length) = described[key]
                    if kind == Nodetype.BASE and element[0] != "string":
                        fields[key] = np.array(value, dtype=element[0])
            return store.types[full](**fields)

        return make


types = _Types()
