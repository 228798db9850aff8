"""Tables in source code. Nothing is run.

Each language is rewritten as a Python syntax tree (`*_syntax`). `evaluator` walks that tree and works out the
constants in it, with the few operations that the language's `*_values` lists.
"""
