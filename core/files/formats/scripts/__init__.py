"""Tables in source code. Nothing is run.

Each language is parsed into a Python syntax tree (`*_syntax`). `evaluator` follows its statements, and the
language's `*_values` works out the expressions by that language's own rules. A value is exactly what the
language gives, or else it is unknown; `effects` says which variables such a statement takes with it.
"""
