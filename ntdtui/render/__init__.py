"""Rich renderables and plain-text figures that the commands and the app both show."""
