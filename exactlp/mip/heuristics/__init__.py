"""Ways to find good points. They are trusted with nothing: the incumbent checks each exactly."""
