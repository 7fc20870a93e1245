"""Pictures of networks and fronts."""
