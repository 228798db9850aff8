"""The terms that core explains, because a sweep's report quotes them too."""

from core.studies.terms import TERMS as TERMS
