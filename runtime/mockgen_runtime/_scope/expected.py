"""Telling an error that a test asked for from one that the code under test swallowed."""

from __future__ import annotations

_ASKING = ("raises", "assertRaises", "assertRaisesRegex")


def was_expected(error: BaseException) -> bool:
    """Whether `pytest.raises` or `assertRaises` caught this error, and named its class to do so.

    Neither leaves a mark on the error, so this reads the source of the frame that caught it.
    """
    import ast
    import linecache

    traceback = error.__traceback__
    if traceback is None:  # `assertRaises` strips it
        return True
    frame, line = traceback.tb_frame, traceback.tb_lineno
    if frame.f_code.co_name in _ASKING:
        return True
    try:
        tree = ast.parse("".join(linecache.getlines(frame.f_code.co_filename, frame.f_globals)))
    except (SyntaxError, ValueError):
        return False
    expected = False
    for node in ast.walk(tree):  # outer blocks come first, so the innermost has the last word
        if not isinstance(node, (ast.With, ast.Try)):
            continue
        if not node.body[0].lineno <= line <= (node.body[-1].end_lineno or 0):
            continue
        if isinstance(node, ast.Try):
            expected = expected and not node.handlers
            continue
        for item in node.items:
            function, _, arguments = ast.unparse(item.context_expr).partition("(")
            if function.endswith(_ASKING):
                expected = type(error).__name__ in arguments or "AssertionError" in arguments
            elif function.endswith("suppress"):
                expected = False
    return expected
