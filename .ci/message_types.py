"""A mypy plugin: a message keeps its parts until it is shown, and a template fits its parts."""

from mypy.nodes import ARG_STAR, StrExpr
from mypy.plugin import Plugin
from mypy.types import Instance, UnionType, get_proper_type

from pumpwright.core.message import fields_of
from pumpwright.core.units import KINDS

MESSAGE = "pumpwright.core.message.Message"
WORDED = {MESSAGE, "pumpwright.hydraulics.liquid.Liquid", "pumpwright.core.errors.InputError"}
LEVELS = ("notice", "warn", "beyond", "doubt", "assume", "note")
TEMPLATED = {
    "pumpwright.core.message.phrase",
    "pumpwright.studies.select.fitting.Misfit",
    *(f"pumpwright.core.calculation.Calculation.{level}" for level in LEVELS),
}


def _names(of):
    of = get_proper_type(of)
    if isinstance(of, UnionType):
        return set().union(*map(_names, of.items))
    return {base.fullname for base in of.type.mro} if isinstance(of, Instance) else set()


def _made_text(call):
    if call.args and any(_names(of) & WORDED for of in call.arg_types[0]):
        call.api.fail("As a str this loses its parts: use phrase() or render()", call.args[0][0])
    return call.default_return_type


def _filled(call):
    place = call.callee_arg_names.index("template")
    if not call.args[place] or call.api.path.endswith("calculation.py"):  # which passes them on
        return call.default_return_type
    template, parts = call.args[place][0], call.args[place + 1]
    if not isinstance(template, StrExpr):
        of = get_proper_type(call.arg_types[place][0])
        if parts or not (isinstance(of, Instance) and of.type.fullname == MESSAGE):
            call.api.fail("A template is a literal, or a Message without parts", template)
        return call.default_return_type
    fields = [(name, form) for _, name, form, _ in fields_of(template.value) if name is not None]
    forms = [form for name, form in fields if name not in ("key", "table")]
    if len(forms) != len(parts) and ARG_STAR not in call.arg_kinds[place + 1]:
        call.api.fail(f"The template has {len(forms)} fields for {len(parts)} parts", template)
    for form, of in zip(forms, call.arg_types[place + 1], strict=False):
        kind = form.partition(".")[0]
        if len(kind) > 2 and kind.isidentifier() and kind not in KINDS:
            call.api.fail(f"'{kind}' is no kind of quantity", template)
        elif form and _names(of) & {MESSAGE, "builtins.str"}:
            call.api.fail(f"The field '{form}' needs a number", template)
    return call.default_return_type


class MessageTypes(Plugin):
    def get_function_hook(self, fullname):
        return _made_text if fullname == "builtins.str" else self.get_method_hook(fullname)

    def get_method_hook(self, fullname):
        if fullname == "builtins.str.format":  # which is what an f-string calls
            return _made_text
        return _filled if fullname in TEMPLATED else None


def plugin(version):
    return MessageTypes
