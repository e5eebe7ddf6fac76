"""Calls of functions as text for Sage, Maple, Mathematica and LaTeX."""

from collections.abc import Sequence

from ..syntax.functions import WITH_MODULUS, Function


def list_text(entries: Sequence[str], style: str) -> str:
    """Return the text of a list of indices."""
    return ("{%s}" if style == "mathematica" else "[%s]") % ", ".join(entries)


def call_text(function: Function, arguments: Sequence[str], style: str) -> str:
    """Return the text of a call, given that of its arguments."""
    name, k = function.spelling(style) or function.name, function.order
    if k:
        forms = {"maple": f"(D@@{k})({name})", "mathematica": f"Derivative[{k}][{name}]"}
        name = forms.get(style, f"D[{', '.join('0' * k)}]({name})")
    elif style == "maple" and name in WITH_MODULUS and not function.equation:
        arguments = [*arguments[:-1], f"sqrt({arguments[-1]})"]
    elif style == "maple" and name in ("airy_ai_prime", "airy_bi_prime"):
        name, arguments = f"Airy{name[5:7].title()}", ["1", *arguments]
    elif name == "elliptic_pic":
        name, arguments = "elliptic_pi", [arguments[0], "pi/2", arguments[1]]
    inside = ", ".join(arguments)
    if style == "latex":
        word = function.name.replace("_", r"\_")
        return rf"\operatorname{{{word}}}" + (f"^{{({k})}}" if k else "") + rf"\left({inside}\right)"
    return f"{name}[{inside}]" if style == "mathematica" else f"{name}({inside})"
