"""The paper, checked: its table, curves and claims beside what this project measures."""
