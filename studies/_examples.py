"""The bundled studies."""

import tomllib
from importlib.resources import files
from pathlib import Path

from stackopt.results._errors import InputError
from stackopt.studies._reading.values import suggestion


def example_texts() -> dict[str, str]:
    folder = files("stackopt.studies.examples")
    found = sorted((entry for entry in folder.iterdir() if entry.name.endswith(".toml")), key=lambda entry: entry.name)
    return {entry.name.removesuffix(".toml"): entry.read_text(encoding="utf-8") for entry in found}


def example_titles() -> dict[str, str]:
    return {name: tomllib.loads(text)["name"] for name, text in example_texts().items()}


def write_example(name: str, folder: Path) -> Path:
    """Write NAME.toml. A file of that name with other content is left alone."""
    texts, name = example_texts(), name.lower().removesuffix(".toml")
    if name not in texts:
        raise InputError(f'There is no example "{name}". {suggestion(name, texts)}')
    path = folder / f"{name}.toml"
    if path.exists() and path.read_text(encoding="utf-8", errors="replace") != texts[name]:
        raise InputError(f"{path}: already exists, and differs from the example. Move it away first.")
    path.write_text(texts[name], encoding="utf-8")
    return path
