"""From a scenario, a CSV file or live counts to a flow for each movement."""
