"""Answers Fixity's wire with the Python that runs it."""
import ast
import json
import sys
import warnings

warnings.simplefilter("ignore")  # such as the one for "is" beside a literal
if hasattr(sys, "set_int_max_str_digits"):
    sys.set_int_max_str_digits(0)


def run(program):
    """Runs the statements, and returns the value of the last."""
    tree = ast.parse(program.lstrip())
    result = compile(ast.Expression(tree.body.pop().value), "<case>", "eval")
    names = {"__builtins__": {}}
    exec(compile(tree, "<case>", "exec"), names)
    return eval(result, names)


for line in sys.stdin.buffer:
    request = json.loads(line)
    try:
        value = run(request["program"])
        answer = {"type": type(value).__name__, "value": str(value)}
    except SyntaxError:
        answer = {"error": "syntax"}
    except Exception as error:
        answer = {"error": "runtime", "message": repr(error)}
    print(json.dumps({"id": request["id"], **answer}), flush=True)
