"""From a solved timeline to the tables that economists read."""
