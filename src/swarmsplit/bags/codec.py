"""Messages to and from their bytes, by the definitions that ship with swarmsplit."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from rosbags.convert.converter import migrate_message
from rosbags.interfaces import Nodetype
from rosbags.serde import SerdeError
from rosbags.typesys import Stores, TypesysError, get_types_from_msg, get_typestore
from rosbags.typesys.store import Typestore

from swarmsplit.errors import InputError
from swarmsplit.files.paths import shipped
from swarmsplit.messages.topics import M, Topic, type_name

if TYPE_CHECKING:
    from swarmsplit_interfaces import msg

_PACKAGE = "swarmsplit_interfaces/msg"
_DAMAGE = (SerdeError, AssertionError, LookupError, OverflowError)


@cache
def typestore() -> Typestore:
    """Return the standard message types and ours. Jazzy and Kilted agree on all that we use."""
    store, ours = get_typestore(Stores.ROS2_JAZZY), {}
    for path in sorted(shipped(f"src/{_PACKAGE}").glob("*.msg")):
        ours.update(get_types_from_msg(path.read_text(encoding="utf-8"), f"{_PACKAGE}/{path.stem}"))
    store.register(ours)
    return store


@cache
def converter(type: str, definition: str) -> Callable[[bytes], bytes] | None:
    """Return what turns a message that another release defined into ours, if they differ.

    A field that the stored definition lacks becomes zero or empty.
    """
    ours, theirs = typestore(), get_typestore(Stores.EMPTY)
    if not (definition and type.startswith(_PACKAGE) and type in ours.types):
        return None
    try:
        stored = get_types_from_msg(definition, type)
        if all(key in ours.types and ours.fielddefs[key][1] == stored[key][1] for key in stored):
            return None
        theirs.register(stored)
    except TypesysError:  # Then our own definition is the best guess.
        return None

    def convert(data: bytes) -> bytes:
        try:
            message = theirs.deserialize_cdr(data, type)
            return serialize(migrate_message(theirs, ours, type, type, {}, message))
        except _DAMAGE:  # It is refused as damaged when it is decoded.
            return data

    return convert


def serialize(message: Any) -> bytes:
    return bytes(typestore().serialize_cdr(message, message.__msgtype__))


def deserialize(topic: Topic[M], data: bytes) -> M:
    """Return the message in ``data``. It has the fields of ROS's class, with NumPy's arrays."""
    try:
        return cast(M, typestore().deserialize_cdr(data, type_name(topic)))
    except _DAMAGE:
        raise InputError(f"it is not a valid {topic.type} message") from None


class _Types:
    """Constructors like those of ``swarmsplit_interfaces.msg``, which take lists for arrays."""

    def __getattr__(self, name: str) -> Callable[..., object]:
        store, full = typestore(), f"{_PACKAGE}/{name}"
        described: Any = dict(store.fielddefs[full][1])

        def make(**fields: Any) -> object:
            for key, value in fields.items():
                if isinstance(value, list):
                    _, ((kind, element), _length) = described[key]
                    if kind == Nodetype.BASE and element[0] != "string":
                        fields[key] = np.array(value, dtype=element[0])
            return store.types[full](**fields)

        return make


types = cast("msg.Classes", _Types())
