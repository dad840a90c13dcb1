"""From a table as a statistical office publishes it to an economy."""
