"""The methods that make designs, and the seeded search over many starts that they share."""
