"""Write type stubs for the installed ROS messages, so that mypy checks the names of their fields.

    python packaging/message_stubs.py build/stubs

ROS generates its Python classes without annotations.
"""

import re
import shutil
import sys
from importlib import import_module
from pathlib import Path

MODULES = [
    *(f"{name}_msgs.msg" for name in ("diagnostic", "geometry", "nav", "rosgraph", "sensor")),
    *("action_msgs.msg", "action_msgs.srv"),
    *("builtin_interfaces.msg", "std_msgs.msg", "std_srvs.srv", "visualization_msgs.msg"),
    *("swarmsplit_interfaces.msg", "swarmsplit_interfaces.srv"),
]
PLAIN = {"boolean": "bool", "string": "str", "float": "float", "double": "float", "octet": "bytes"}


def annotation(kind: str, sequence: str) -> str:
    """Return the Python type of a field that ROS describes as, say, ``sequence<uint8>``."""
    if item := re.fullmatch(r"sequence<(.+?)(?:, \d+)?>|(.+)\[\d+\]", kind):
        return f"{sequence}[{annotation(item[1] or item[2], sequence)}]"
    if "/" in kind:
        package, name = kind.split("/")
        return f"{package}.msg.{name}" if f"{package}.msg" in MODULES else "object"
    return PLAIN.get(kind.partition("<")[0], "int")


def message_stub(name: str, message: type) -> str:
    fields = message.get_fields_and_field_types()
    constants = [key for key in dir(message) if key.isupper() and key[0] != "_"]
    arguments = "".join(f", {k}: {annotation(v, 'Sequence')} = ..." for k, v in fields.items())
    lines = [
        *(f"{key}: {type(getattr(message, key)).__name__}" for key in constants),
        *(f"{key}: {annotation(kind, 'MutableSequence')}" for key, kind in fields.items()),
        f"def __init__(self{', *' * bool(fields)}{arguments}) -> None: ...",
    ]
    return f"class {name}(rclpy.type_support.Msg):\n" + "".join(f"    {x}\n" for x in lines)


def module_stub(name: str) -> str:
    classes = {k: v for k, v in vars(import_module(name)).items() if isinstance(v, type)}
    packages = ", ".join(module for module in MODULES if module.endswith(".msg"))
    parts = [
        "# mypy: ignore-errors\nfrom collections.abc import MutableSequence, Sequence\n"
        f"from typing import Protocol, TypeAlias\nimport rclpy.type_support, {packages}\n"
    ]
    for key, value in classes.items():
        if hasattr(value, "Request"):
            sides = "".join(f"    {x}: TypeAlias = {key}_{x}\n" for x in ("Request", "Response"))
            parts.append(f"class {key}(rclpy.type_support.Srv):\n{sides}")
        elif not key.endswith("_Event"):
            parts.append(message_stub(key, value))
    # Stands for the module, or for the constructors of the same names that bags are written with.
    getters = (f"    @property\n    def {k}(self) -> type[{name}.{k}]: ...\n" for k in classes)
    return "".join([*parts, "class Classes(Protocol):\n", *getters])


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    shutil.rmtree(folder, ignore_errors=True)
    for module in MODULES:
        package, kind = module.split(".")
        (folder / package).mkdir(parents=True, exist_ok=True)
        (folder / package / "__init__.pyi").touch()
        (folder / package / f"{kind}.pyi").write_text(module_stub(module))
