"""Arithmetic in study files. It is never handed to Python's eval."""

import ast
import math
import operator
from collections.abc import Callable

from .errors import StudyError, unknown
from .formulas import FORMULAS

MAX_LENGTH = 200
OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
}
FUNCTIONS: dict[str, Callable[..., float]] = {
    "min": min,
    "max": max,
    "round": lambda number: float(math.floor(number + 0.5)),
    "floor": math.floor,
    "ceil": math.ceil,
    "log2": math.log2,
    "sqrt": math.sqrt,
    **FORMULAS,
}


def evaluate(text: str, look_up: Callable[[str], float]) -> float:
    """Returns the value of an expression, whose names `look_up` resolves."""

    def visit(node: ast.expr) -> float:
        match node:
            case ast.Constant(value=int(value) | float(value)):
                return float(value)
            case ast.Name(id=name):
                return look_up(name)
            case ast.UnaryOp(op=sign, operand=operand) if type(sign) in OPERATORS:
                return OPERATORS[type(sign)](visit(operand))
            case ast.BinOp(left=left, op=sign, right=right) if type(sign) in OPERATORS:
                return OPERATORS[type(sign)](visit(left), visit(right))
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
                if name not in FUNCTIONS:
                    raise unknown("function", name, FUNCTIONS)
                return float(FUNCTIONS[name](*map(visit, arguments)))
        raise StudyError(f"{text!r} may have only numbers, names, functions and + - * / **")

    if len(text) > MAX_LENGTH:
        raise StudyError(f"an expression may have at most {MAX_LENGTH} characters")
    try:
        value = visit(ast.parse(text.strip(), mode="eval").body)
    except SyntaxError:
        raise StudyError(f"{text!r} is no arithmetic expression") from None
    except (ArithmeticError, TypeError, ValueError) as error:
        raise StudyError(f"{text!r} has no value: {error}") from None
    if not math.isfinite(value):
        raise StudyError(f"{text!r} has no finite value")
    return value
