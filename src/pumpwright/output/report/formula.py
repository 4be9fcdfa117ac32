"""A step's formula, written as plain text, typeset as MathML. Browsers render that offline."""

import ast
import re
import unicodedata
import warnings
from html import escape

from pumpwright.core.message import Message, Words

_GREEK = re.compile(
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|phi|chi"
    "|psi|omega",
    re.IGNORECASE,
)
_SIGNS = {ast.Add: "+", ast.Sub: "−", ast.Mult: "·"}
_SHORT = 36
_FENCES = {"abs": "||", "ceil": "⌈⌉", "floor": "⌊⌋"}


def typeset(formula: Words) -> str | None:
    """A step's symbol or formula as MathML; None if it is marked as words."""
    return None if isinstance(formula, Message) else mathml(formula)


def mathml(formula: str) -> str | None:
    """`formula` as <math> elements; None if it is words rather than an expression."""
    # 'lambda' is a keyword and 'in' a common subscript, so names are hidden from the parser.
    source = re.sub(r"(?<![\w.])[A-Za-z]\w*", r"_\g<0>", formula).replace("^", "**")
    try:
        with warnings.catch_warnings(action="ignore"):
            pieces = _pieces(ast.parse(source, mode="eval").body)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    # A browser breaks no line inside <math>, so a long formula is a row of short ones.
    pieces = pieces if len(formula) > _SHORT else ["".join(pieces)]
    return "<wbr>".join(f'<math displaystyle="true">{piece}</math>' for piece in pieces)


def _letters(word: str) -> str:
    if _GREEK.fullmatch(word):
        case = "CAPITAL" if word[0].isupper() else "SMALL"
        word = unicodedata.lookup(f"GREEK {case} LETTER {word.upper().replace('LAMBDA', 'LAMDA')}")
    return f"<mn>{word}</mn>" if word.isdigit() else f"<mi>{escape(word)}</mi>"


def _symbol(name: str) -> str:
    base, *subscripts = name.strip("_").split("_")
    if numbered := re.fullmatch(r"(\D+)(\d\w*)", base):
        base, subscripts = numbered[1], [numbered[2], *subscripts]
    if not subscripts:
        return _letters(base)
    below = "<mo>,</mo>".join(map(_letters, subscripts))
    return f"<msub>{_letters(base)}<mrow>{below}</mrow></msub>"


def _fenced(content: str, fence: str = "()") -> str:
    return f"<mrow><mo>{fence[0]}</mo>{content}<mo>{fence[1]}</mo></mrow>"


def _is_sum(node: ast.expr) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)


def _operand(node: ast.expr) -> str:
    return _fenced(_node(node)) if _is_sum(node) or isinstance(node, ast.UnaryOp) else _node(node)


def _pieces(node: ast.expr) -> list[str]:
    """The terms of a sum or the factors of a product, each after its sign."""
    if not (isinstance(node, ast.BinOp) and type(node.op) in _SIGNS):
        return [_node(node)]
    needs_brackets = isinstance(node.op, ast.Mult) and _is_sum(node.left)
    first = [_operand(node.left)] if needs_brackets else _pieces(node.left)
    is_product = isinstance(node.right, ast.BinOp) and isinstance(node.right.op, ast.Mult)
    second, *rest = _pieces(node.right) if is_product else [_operand(node.right)]
    return [*first, f'<mo form="infix">{_SIGNS[type(node.op)]}</mo>{second}', *rest]


def _node(node: ast.expr) -> str:
    match node:
        case ast.Name(name):
            return _symbol(name)
        case ast.Constant(int() | float() as value):
            mantissa, _, power = f"{value:.8g}".partition("e")
            if not power:
                return f"<mn>{mantissa}</mn>"
            ten = f"<msup><mn>10</mn><mn>{str(int(power)).replace('-', '−')}</mn></msup>"
            return f"<mrow><mn>{mantissa}</mn><mo>·</mo>{ten}</mrow>"
        case ast.UnaryOp(ast.USub(), operand):
            return f"<mrow><mo>−</mo>{_operand(operand)}</mrow>"
        case ast.BinOp(left, ast.Div(), right):
            return f"<mfrac>{_node(left)}{_node(right)}</mfrac>"
        case ast.BinOp(left, ast.Pow(), right):
            simple = isinstance(left, ast.Name | ast.Constant | ast.Call)
            return f"<msup>{_node(left) if simple else _fenced(_node(left))}{_node(right)}</msup>"
        case ast.BinOp(_, op, _) if type(op) in _SIGNS:
            return f"<mrow>{''.join(_pieces(node))}</mrow>"
        case ast.Call(ast.Name("_sqrt"), [argument], []):
            return f"<msqrt>{_node(argument)}</msqrt>"
        case ast.Call(ast.Name(name), [argument], []) if name[1:] in _FENCES:
            return _fenced(_node(argument), _FENCES[name[1:]])
        case ast.Call(ast.Name(name), arguments, []):
            return (
                f"<mrow>{_symbol(name)}{_fenced('<mo>,</mo>'.join(map(_node, arguments)))}</mrow>"
            )
    raise ValueError("not a formula")
