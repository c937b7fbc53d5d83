"""Results that the first release pickled name the audit's findings by this module."""

from cmat_sumo.audit.findings import AuditReport, Passage

__all__ = ["AuditReport", "Passage"]
