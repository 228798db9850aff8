"""What can be said of a design without simulating it: distances and bounds."""
