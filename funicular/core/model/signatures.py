"""A record's keywords as `help` and completion show them."""

import dataclasses
from collections.abc import Iterable
from inspect import Parameter, Signature
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from numpy.typing import ArrayLike


class _Unquoted(str):
    def __repr__(self) -> str:
        return str(self)


def readable(hint: Any) -> str:
    """A type without its checks and its modules."""
    if isinstance(hint, dataclasses.InitVar):
        return readable(hint.type)
    origin, arguments = get_origin(hint), get_args(hint)
    if origin is Annotated:
        return "ArrayLike" if arguments[0] == ArrayLike else readable(arguments[0])
    if origin in (Union, UnionType):
        return " | ".join(dict.fromkeys(map(readable, arguments)))
    if origin is Literal:
        return "str"
    if origin is not None:
        return f"{origin.__name__}[{', '.join(map(readable, arguments))}]"
    return "None" if hint is NoneType else getattr(hint, "__name__", str(hint))


def _parameter(field: dataclasses.Field[Any]) -> Parameter:
    default: Any = Parameter.empty
    if field.default is not dataclasses.MISSING:
        default = field.default
    elif field.default_factory is not dataclasses.MISSING:
        default = field.default_factory()
    kind = Parameter.KEYWORD_ONLY if field.kw_only else Parameter.POSITIONAL_OR_KEYWORD
    return Parameter(field.name, kind, default=default, annotation=_Unquoted(readable(field.type)))


def signature_of(fields: Iterable[dataclasses.Field[Any]]) -> Signature:
    """Of `__init__`, with what must be given first."""
    parameters = sorted(map(_parameter, fields), key=lambda each: (each.kind, each.default is not Parameter.empty))
    return Signature([Parameter("self", Parameter.POSITIONAL_ONLY), *parameters])
