"""The flow as it is, for a timetable. Only services that changed are recomputed."""

from hxpipe.pipeline import design_services

__all__ = ["design_services"]
