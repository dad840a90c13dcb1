"""`dynatax explore`: a page on the user's own machine, over the public functions."""
