"""Python's types written as TypeScript."""

import json
from collections.abc import Callable, Mapping, Sequence
from types import NoneType, UnionType
from typing import Any, ForwardRef, Literal, NotRequired, Union, get_args, get_origin, is_typeddict

from neupunkt.views.controls import Json

PLAIN = {str: "string", int: "number", float: "number", bool: "boolean", NoneType: "null", Any: "Json", object: "Json"}
JSON = "type Json = null | boolean | number | string | Json[] | { [key: string]: Json };"


def typescript(annotation):
    """A function becomes the pair of its argument and its answer, as in protocol.ts."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if annotation in (Json, ForwardRef(Json)):
        return "Json"
    if is_typeddict(annotation):
        fields = [
            f"{json.dumps(key)}{'?' * (key in annotation.__optional_keys__)}: {typescript(field)}"
            for key, field in annotation.__annotations__.items()
        ]
        return f"{{ {'; '.join(fields)} }}" if fields else "Record<string, never>"
    if origin is NotRequired:
        return typescript(arguments[0])
    if origin is Literal:
        return " | ".join(map(json.dumps, arguments))
    if origin in (Union, UnionType):
        return " | ".join(map(typescript, arguments))
    if origin in (list, Sequence):
        return f"({typescript(arguments[0])})[]"
    if origin is tuple:
        return f"[{', '.join(map(typescript, arguments))}]"
    if origin in (dict, Mapping):
        return f"{{ [key: {typescript(arguments[0])}]: {typescript(arguments[1])} }}"
    if origin is Callable:
        [request], answer = arguments
        return f"[{typescript(request)}, {typescript(answer)}]"
    return PLAIN[annotation]
