"""Islands against the best known values of public sets, in whole wall-clock time."""
