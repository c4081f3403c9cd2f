"""Reading sections into their models, through pydantic validators that are built from the declared keys."""

from dataclasses import MISSING, fields, is_dataclass
from functools import cache, partial
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    PlainValidator,
    StrictBool,
    StrictStr,
    TypeAdapter,
    ValidationError,
    ValidationInfo,
    create_model,
)
from pydantic_core import PydanticCustomError

from stackopt.evaluators._core.bars import Bars
from stackopt.evaluators._core.inputs import Key, Problem, declared
from stackopt.studies._reading.bars import parse_bars
from stackopt.studies._reading.values import read_choice, read_number, read_whole, suggestion

_MESSAGES = {
    "missing": "is missing",
    "model_type": "must be a table of keys",
    "tuple_type": "must be a list; a table that repeats is headed [[like.this]]",
    "string_type": "must be text, in quotes",
    "bool_type": "must be true or false",
}


def plain_type(hint: Any) -> Any:
    """A field's type without its None, and `float` for a number that may be a column of a batch."""
    if get_origin(hint) in (Union, UnionType):
        members = [member for member in get_args(hint) if member is not NoneType]
        return float if float in members else members[0]
    return hint


def required(model: type) -> set[str]:
    return {f.name for f in fields(model) if f.default is MISSING and f.default_factory is MISSING}


def _number(key: Key, typed: object, info: ValidationInfo) -> float:
    return read_number(typed, key, info.context)


def _build(model: type, given: BaseModel) -> Any:
    built = model(**{name: getattr(given, name) for name in given.model_fields_set})
    if problems := list(built.problems() if hasattr(built, "problems") else ()):
        raise PydanticCustomError("conflict", "conflict", {"problems": problems})
    return built


def _annotation(hint: Any, key: Key) -> Any:
    kind = plain_type(hint)
    if kind is float:
        return Annotated[Any, PlainValidator(partial(_number, key))]
    if kind is int:
        return Annotated[Any, PlainValidator(lambda typed: read_whole(typed, key))]
    if kind is Bars:
        return Annotated[Any, PlainValidator(parse_bars)]
    if get_origin(kind) is Literal:
        return Annotated[Any, PlainValidator(lambda typed: read_choice(typed, get_args(kind)))]
    if get_origin(kind) is tuple:
        return Annotated[tuple[_annotation(get_args(kind)[0], key), ...], Field(max_length=key.most)]  # type: ignore[misc]
    if isinstance(kind, type) and is_dataclass(kind):
        return Annotated[_validator(kind), AfterValidator(partial(_build, kind))]
    return {bool: StrictBool, str: StrictStr}.get(kind, kind)


@cache
def _validator(model: type) -> type[BaseModel]:
    needed = required(model)
    keys: dict[str, Any] = {
        name: (_annotation(hint, key), ... if name in needed else None) for name, (hint, key) in declared(model).items()
    }
    return create_model(model.__name__, __config__=ConfigDict(extra="forbid", protected_namespaces=()), **keys)


@cache
def _adapter(hint: Any, key: Key) -> TypeAdapter[Any]:
    return TypeAdapter(_annotation(hint, key))


def key_path(*parts: str | int) -> str:
    """Such as `shell.stations[2].z`. Rows count from 1."""
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in parts if part != "").lstrip(".")


def _keys_at(hint: Any, location: tuple[str | int, ...]) -> list[str]:
    kind = plain_type(hint)
    if not location:
        return list(declared(kind))
    inner = get_args(kind)[0] if isinstance(location[0], int) else declared(kind)[location[0]][0]
    return _keys_at(inner, location[1:])


def _explain(error: Any, name: str, hint: Any) -> list[Problem]:
    where, context = key_path(name, *error["loc"]), error.get("ctx", {})
    if error["type"] == "conflict":
        return [Problem(key_path(where, problem.key), problem.message) for problem in context["problems"]]
    if error["type"] == "extra_forbidden":
        return [Problem(where, f"is not a key. {suggestion(error['loc'][-1], _keys_at(hint, error['loc'][:-1]))}")]
    if error["type"] == "too_long":
        return [Problem(where, f"has more than {context['max_length']} rows, which is the limit")]
    return [Problem(where, _MESSAGES.get(error["type"]) or str(context.get("error", error["msg"])))]


def read_section(
    name: str, typed: object, hint: Any, key: Key, height: float | None = None
) -> tuple[Any, list[Problem]]:
    """The value of one top-level key, or None and everything that is wrong with it."""
    if key.options is not None:
        if not isinstance(typed, dict):
            return None, [Problem(name, _MESSAGES["model_type"])]
        try:
            hint = key.options[read_choice(typed.get(key.tag, next(iter(key.options))), key.options)]
        except ValueError as error:
            return None, [Problem(key_path(name, key.tag), str(error))]
        typed = {word: value for word, value in typed.items() if word != key.tag}
    try:
        return _adapter(hint, key).validate_python(typed, context=height), []
    except ValidationError as errors:
        return None, [problem for error in errors.errors() for problem in _explain(error, name, hint)]
