"""The front ends of ntd: commands, the app, and the renderers they share."""
