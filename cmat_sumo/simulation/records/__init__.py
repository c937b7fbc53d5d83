"""What a run leaves for its results: trips, journeys, counts and footage."""
