"""The audit, the metrics, the plots and the report."""
