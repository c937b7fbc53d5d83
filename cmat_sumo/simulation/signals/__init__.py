"""The signal baselines: webster, actuated, delay_based and max_pressure."""
