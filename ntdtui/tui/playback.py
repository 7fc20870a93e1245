"""How many of a table's rows are in sight: all as they come, or paused, or replayed at a speed."""

import time

SPEEDS = (1, 2, 5, 10, 20, 50, 200, 1000)  # Rows a second.
_SECONDS_TO_PLAY = 6


class Playback:
    def __init__(self) -> None:
        self.speed = 2
        self.playing = False
        self._position: float | None = None  # None follows the solver.
        self._clock = 0.0

    @property
    def is_live(self) -> bool:
        return self._position is None

    def shown(self, rows: int) -> int:
        """How many of the rows so far to show. A replay that catches up with them is live again."""
        if self.playing and self._position is not None:
            now = time.monotonic()
            self._position, self._clock = self._position + self.speed * (now - self._clock), now
            if self._position >= rows:
                self.follow()
        return rows if self._position is None else min(int(self._position), rows)

    def follow(self) -> None:
        self._position, self.playing = None, False

    def pause(self, at: int) -> None:
        self._position, self.playing = at, False

    def play(self, start: int) -> None:
        self._position, self.playing, self._clock = start, True, time.monotonic()

    def play_through(self, rows: int) -> None:
        """From the first row, at a speed that gets to the last in a few seconds."""
        self.speed = next((speed for speed in SPEEDS[1:] if rows / speed <= _SECONDS_TO_PLAY), SPEEDS[-1])
        self.play(1)

    def change_speed(self, direction: int) -> None:
        self.speed = SPEEDS[min(max(SPEEDS.index(self.speed) + direction, 0), len(SPEEDS) - 1)]
