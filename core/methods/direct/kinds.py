"""The objectives that `objectives.evaluate` knows. The methods name them without loading the compiler."""

MED, MPD, BER = 0, 1, 2
